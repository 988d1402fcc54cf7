#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {

// L has each edge once, below the diagonal. In C<L> = L L', the entry (i, j) counts the triangles
// with corners k < j < i. Nothing but the sum reads C, so in non-blocking mode it is never built.
int64_t count_triangles(const Matrix& A) {
  const Matrix L = undirected(A);
  check(GrB_Matrix_select_INT64(L.get(), nullptr, nullptr, GrB_TRIL, L.get(), -1, nullptr));

  const Matrix C = square_matrix(GrB_INT64, row_count(L));
  check(GrB_mxm(C.get(), L.get(), nullptr, GxB_PLUS_PAIR_INT64, L.get(), L.get(), GrB_DESC_ST1));

  int64_t triangles = 0;
  check(GrB_Matrix_reduce_INT64(&triangles, nullptr, GrB_PLUS_MONOID_INT64, C.get(), nullptr));
  return triangles;
}

}  // namespace tessera::algorithms
