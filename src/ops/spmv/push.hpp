#pragma once

#include "ops/spmv/operands.hpp"
#include "plan/direction_plan.hpp"

namespace tessera {

// x A from the rows of A at which x has entries. `rows` is A by row.
Matrix push(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan);

}  // namespace tessera
