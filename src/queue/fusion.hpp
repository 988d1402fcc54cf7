#pragma once

// Running work, with the pending inputs fused into it that can be, and the others run first.

#include "ops/execute.hpp"
#include "queue/node.hpp"

namespace tessera {

// What becomes of some work, and so of its references to its inputs, once it has run.
enum class Afterwards { kept, released };

// `replaced` is the caller's reference to a node that the result will replace, if there is one.
Matrix run(const Work& work, Afterwards afterwards, const NodePtr& replaced = nullptr);

// The same, but it leaves the others to the caller.
Outcome try_to_run(const Work& work, Afterwards afterwards, const NodePtr& replaced);

// The sum of a node's entries.
Sum sum_of(const NodePtr& node, const BinaryOp& add);

}  // namespace tessera
