#pragma once

#include "queue/node.hpp"

namespace tessera {

// In blocking mode no operation is deferred.
void start_queue(bool blocking);

bool should_defer(const Work& work);

// The pending node that will give its result.
NodePtr defer(Work work);

}  // namespace tessera
