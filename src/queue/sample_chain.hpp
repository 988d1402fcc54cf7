#pragma once

#include "queue/node.hpp"

namespace tessera {

// The pending nodes that a product can run as FusedMM: its A, and so on back to a masked product of
// dense matrices. None if there is no such chain. It may run the other inputs of the two products.
List<const void*> sample_chain(const Work& reader);

}  // namespace tessera
