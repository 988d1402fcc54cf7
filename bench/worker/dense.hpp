#pragma once

// Operands of any shape. Their values are small whole numbers, so that every library's sums are
// exact.

#include "matrix.hpp"

namespace bench {

// From 1 to 4, and from -1 to 1.
int item_of_x(uint64_t place);
int item_of_w(uint64_t place);

Matrix new_matrix(GrB_Type type, GrB_Index nrows, GrB_Index ncols);

// A copy that the library makes for itself, so that it lies in memory as its results do.
Matrix cast(const Matrix& A, GrB_Type type, GrB_Index nrows, GrB_Index ncols);

Matrix full_matrix(GrB_Type type, GrB_Index nrows, GrB_Index ncols, int (*item)(uint64_t));

}  // namespace bench
