#pragma once

// A pull from a dense vector that passes along the stored rows, and lists no terms. The fused
// kernels take it, or else the direct loops. Any other semiring does if every entry gives a term:
// its terms are multiplied a tile at a time, and then summed by rows.

#include "ops/multiply/spmv/operands.hpp"
#include "plan/spmv/direction_plan.hpp"

namespace tessera {

// `columns` is the transpose of A, in the sparse layout. Empty if none of those applies.
std::optional<Matrix> pull_whole_rows(const VectorOperands& operands, const Matrix& columns,
                                      const PatternPtr& places, const DirectionPlan& plan);

}  // namespace tessera
