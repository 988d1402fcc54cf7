#pragma once

#include "ops/task.hpp"
#include "queue/node.hpp"

namespace tessera {

// In blocking mode no operation is deferred.
void start_queue(bool blocking);

bool should_defer(const Work& work);

// Whether a task of matrices gains nothing by waiting, nor by overwriting one of them.
bool is_small(const Task& task);

// The pending node that will give its result.
NodePtr defer(Work work);

}  // namespace tessera
