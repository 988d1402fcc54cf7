#pragma once

// A push into dense sums by a fused kernel. Groups of threads share out x, each with a copy of the
// sums, and the copies are then added in a fixed order.

#include "ops/multiply/spmv/operands.hpp"
#include "plan/spmv/direction_plan.hpp"

namespace tessera {

// A bitmap of the kernel's type, before the mask. `rows` is A, in the sparse layout.
Matrix fused_push(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan);

// Adds the product to a value at every place. Nothing can fail after the first write.
void fused_push_onto(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan,
                     Values& values);

}  // namespace tessera
