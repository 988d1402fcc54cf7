#pragma once

// Reducing a step of a formula, without building it.

#include "kernels/block/sum.hpp"
#include "ops/ewise/formula.hpp"

namespace tessera {

// The sum of its entries, which are of the operator's type.
Sum sum_entries(const Formula& formula, Term result, const BinaryOp& add);

// The same for a matrix, whose entries are cast.
Sum sum_entries(const Matrix& A, const BinaryOp& add);

// A matrix of one row, with the sum of each row or column that has entries.
Matrix sum_lines(const Formula& formula, Term result, const BinaryOp& add, Lines lines);

}  // namespace tessera
