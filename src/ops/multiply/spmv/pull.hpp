#pragma once

#include "ops/multiply/spmv/operands.hpp"
#include "plan/spmv/direction_plan.hpp"

namespace tessera {

// x A from the columns of A that the mask allows. `columns` is the transpose of A, by row.
Matrix pull(const VectorOperands& operands, const Matrix& columns, const DirectionPlan& plan);

}  // namespace tessera
