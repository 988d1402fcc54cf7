#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// op(a, b) for each pair of entries. The dimensions of the result must be valid ones.
Matrix kronecker(const BinaryOp& op, const Matrix& A, const Matrix& B);

}  // namespace tessera
