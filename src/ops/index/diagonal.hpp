#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// A square matrix with the one row of `v` on the k-th diagonal.
Matrix diagonal(const Matrix& v, int64_t k);

// How many places of a matrix are on its k-th diagonal, and a matrix of one row with its entries.
Index diagonal_length(Shape shape, int64_t k);
Matrix diagonal_of(const Matrix& A, int64_t k);

}  // namespace tessera
