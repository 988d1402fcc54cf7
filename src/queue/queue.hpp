#pragma once

#include "queue/node.hpp"

namespace tessera {

// In blocking mode no operation is deferred.
void start_queue(bool blocking);
bool is_blocking();

// The node of an operation's result: computed at once, or left pending.
NodePtr submit(Operation operation, Arguments<Input> inputs);

}  // namespace tessera
