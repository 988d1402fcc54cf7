#pragma once

#include <memory>

#include "GraphBLAS.h"

namespace tessera::algorithms {

// Throws std::runtime_error with the library's account of the failure.
void check(GrB_Info info);

struct FreeMatrix {
  void operator()(GrB_Matrix A) const { GrB_Matrix_free(&A); }
};

using Matrix = std::unique_ptr<GB_Matrix_opaque, FreeMatrix>;

Matrix square_matrix(GrB_Type type, GrB_Index size);

GrB_Index row_count(const Matrix& A);
GrB_Index column_count(const Matrix& A);
GrB_Index entry_count(const Matrix& A);

}  // namespace tessera::algorithms
