#include "algorithms/matrix.hpp"

#include <stdexcept>

#include "tessera.h"

namespace tessera::algorithms {

void check(GrB_Info info) {
  if (info != GrB_SUCCESS) throw std::runtime_error(tessera_last_error());
}

Matrix square_matrix(GrB_Type type, GrB_Index size) {
  GrB_Matrix A = nullptr;
  check(GrB_Matrix_new(&A, type, size, size));
  return Matrix(A);
}

GrB_Index row_count(const Matrix& A) {
  GrB_Index count = 0;
  check(GrB_Matrix_nrows(&count, A.get()));
  return count;
}

GrB_Index column_count(const Matrix& A) {
  GrB_Index count = 0;
  check(GrB_Matrix_ncols(&count, A.get()));
  return count;
}

GrB_Index entry_count(const Matrix& A) {
  GrB_Index count = 0;
  check(GrB_Matrix_nvals(&count, A.get()));
  return count;
}

}  // namespace tessera::algorithms
