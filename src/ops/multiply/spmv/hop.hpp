#pragma once

#include <optional>

#include "storage/matrix.hpp"

namespace tessera {

// x A, for an x with one entry, is a row of A with the multiply applied. So it needs no plan and no
// accumulator. None if the product is any other.
std::optional<Matrix> hop(const Semiring& semiring, const Matrix& x, const Matrix& A);

}  // namespace tessera
