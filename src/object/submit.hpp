#pragma once

#include "object/capture.hpp"

namespace tessera {

// Gives an object the result of some work: computed at once, or left pending. The object's old
// value is added to the inputs if it matters.
void submit(Collection& output, Work work);

// Replaces an object's value with a product, if its inputs are at hand and it is too small to wait.
// Describing such a step as work would take as long as doing it. The method is still the planner's.
bool try_past_queue(Collection& output, const Semiring& semiring, const Arguments<Source>& sources,
                    MaskRule rule);

}  // namespace tessera
