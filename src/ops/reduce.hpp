#pragma once

#include "algebra/sum.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// The sum of all entries, over a monoid's operator.
Sum reduce(const Matrix& A, const BinaryOp& add);

}  // namespace tessera
