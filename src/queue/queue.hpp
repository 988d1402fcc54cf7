#pragma once

#include "queue/collection.hpp"

namespace tessera {

// In blocking mode no operation is deferred.
void start_queue(bool blocking);

// Gives an object the result of some work: computed at once, or left pending. The object's old
// value is added to the inputs if it matters.
void submit(Collection& output, Work work);

}  // namespace tessera
