#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// The edges of the minimum spanning forest of a square matrix, below the diagonal. An edge weighs
// the less of A(i,j) and A(j,i). Of equal ones, that with the lower ends counts as the lighter.
Matrix spanning_forest(const Matrix& A);

}  // namespace tessera
