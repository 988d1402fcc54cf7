#pragma once

// What a step of a formula can be turned into.

#include "algebra/sum.hpp"
#include "ops/formula/formula.hpp"
#include "storage/layouts.hpp"
#include "storage/sole.hpp"

namespace tessera {

// Its entries as a matrix, in whatever layout they fall into.
Matrix build(const Formula& formula, Term result);

// The same in an allowed layout.
Matrix build(const Formula& formula, Term result, Layouts allowed, const Spares& spare);

// The sum of its entries, which are of the operator's type.
Sum sum_entries(const Formula& formula, Term result, const BinaryOp& add);

// The same for the first values of an array that is not iso, which are cast.
Sum sum_values(const Values& values, Index count, const BinaryOp& add);

// A matrix of one row, with the sum of each row or column that has entries.
Matrix sum_lines(const Formula& formula, Term result, const BinaryOp& add, Lines lines);

}  // namespace tessera
