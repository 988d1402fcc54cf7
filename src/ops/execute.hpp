#pragma once

#include "kernels/block/sum.hpp"
#include "ops/task.hpp"
#include "storage/sole.hpp"

namespace tessera {

// C's new value. It may take over some `spare` values, but only on success.
Matrix execute(const Task& task, const Spares& spare = {});

// The sum of an argument's entries.
Sum sum_of(const Argument& argument, const BinaryOp& add);

}  // namespace tessera
