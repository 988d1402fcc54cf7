#pragma once

#include "ops/multiply/spmv/operands.hpp"
#include "plan/spmv/direction_plan.hpp"

namespace tessera {

// x A from the rows of A at which x has entries. `rows` is A by row.
Matrix push(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan);

// Whether the next can be used, and is the faster way to add a push to a full vector.
bool pushes_onto(const VectorOperands& operands, const Matrix& rows);

// Adds the terms to a value for each place. It cannot fail once it has changed one.
void push_onto(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan,
               Values& sums);

}  // namespace tessera
