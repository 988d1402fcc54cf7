#pragma once

#include "algebra/index_op.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// The entries for which op(value, row, column, scalar) is true. The scalar is of the operator's
// type.
Matrix select(const Matrix& A, const IndexOp& op, const Value& scalar);

}  // namespace tessera
