#pragma once

// A push onto a full vector that keeps the least or the greatest of some integers, as when labels
// spread through a graph. The order of the terms cannot matter, so the threads share out x, however
// short the rows are, and swap in only the sums that change, unless the terms pay for copies of
// them.

#include "ops/multiply/spmv/operands.hpp"
#include "plan/spmv/direction_plan.hpp"

namespace tessera {

// Whether the terms are integers that depend on x alone, under min or max.
bool keeps_extremes(const FusedKind& kind);

// x holds the terms, of 32 or 64 bits, and the rows are of the sparse layout.
void push_extremes(const BinaryOp& add, const Matrix& x, const Pattern& rows,
                   const DirectionPlan& plan, Values& sums);

}  // namespace tessera
