#pragma once

#include "object/capture.hpp"

namespace tessera {

// Gives an object the result of an operation: computed at once, or left pending. The object's old
// value is added to the sources if it matters.
void submit(Collection& output, Operation&& operation, Arguments<Source> sources);

// Whether small work may do without it. A setting or a device can rule that out.
bool may_bypass_queue();

}  // namespace tessera
