#pragma once

#include <optional>

#include "algebra/binary_op.hpp"
#include "storage/matrix.hpp"

namespace tessera {

enum class Coverage { either, both };

// A matrix of `type` with op(a, b) where both have an entry, and for Coverage::either the one value
// where only one has. Patterns that share no place need no operator.
Matrix combine(const Matrix& A, const Matrix& B, const std::optional<BinaryOp>& op,
               Coverage coverage, const Type* type);

// The one value that `op` gives for any pair of entries of A and B, if it is plain that there is
// one.
std::optional<Value> constant_result(const BinaryOp& op, const Matrix& A, const Matrix& B);

}  // namespace tessera
