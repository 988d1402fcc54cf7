#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {

Matrix spanning_forest(const Matrix& A) {
  Matrix F = square_matrix(type_of(A), row_count(A));
  check(tessera_spanning_forest(F.get(), A.get()));
  check(GrB_transpose(F.get(), nullptr, nullptr, F.get(), nullptr));
  return F;
}

}  // namespace tessera::algorithms
