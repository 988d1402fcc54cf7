#pragma once

#include "object/collection.hpp"

namespace tessera {

// Gives an object the result of some work: computed at once, or left pending. The object's old
// value is added to the inputs if it matters.
void submit(Collection& output, Work work);

// Gives it x A, all three as they are stored, if that is a hop from one vertex and nothing is
// pending. Describing such a step as work would take as long as doing it.
bool try_to_hop(Collection& output, const Semiring& semiring, Collection& x, Collection& A);

}  // namespace tessera
