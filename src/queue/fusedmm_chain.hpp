#pragma once

#include "queue/node.hpp"

namespace tessera {

// The pending nodes that a product can run as FusedMM: its A, and so on back to a masked product of
// dense matrices. None if there is no such chain.
struct FusedmmChain {
  List<const void*> nodes = {};
  NodePtr needed = {};  // another input of the two products, which has to be built to tell
};

FusedmmChain fusedmm_chain(const Work& reader);

}  // namespace tessera
