#pragma once

// Turning a task, with those that are fused into it, into the steps of one formula.

#include "kernels/block/sum.hpp"
#include "ops/task.hpp"
#include "storage/sole.hpp"

namespace tessera {

// C's new value, write-back included.
Matrix build_lowered(const Task& task, const Spares& spare);

// The sum of an argument's entries.
Sum sum_lowered(const Argument& argument, const BinaryOp& add);

}  // namespace tessera
