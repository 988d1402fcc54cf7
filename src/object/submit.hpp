#pragma once

#include "object/capture.hpp"

namespace tessera {

// Gives an object the result of an operation: computed at once, or left pending. The object's old
// value is added to the sources if it matters.
void submit(Collection& output, Operation&& operation, Arguments<Source> sources);

}  // namespace tessera
