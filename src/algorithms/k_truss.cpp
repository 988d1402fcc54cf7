#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {

// C<C> = C C counts each edge's triangles. An edge that goes takes some from others, so this is
// repeated until none goes.
Matrix k_truss(const Matrix& A, int64_t k) {
  Matrix C = ones(undirected(A), GrB_INT64);

  for (GrB_Index edges = 0; edges != entry_count(C);) {
    edges = entry_count(C);
    check(GrB_mxm(C.get(), C.get(), nullptr, GxB_PLUS_PAIR_INT64, C.get(), C.get(), GrB_DESC_RS));
    check(GrB_Matrix_select_INT64(C.get(), nullptr, nullptr, GrB_VALUEGE_INT64, C.get(), k - 2,
                                  nullptr));
  }

  check(GrB_Matrix_select_INT64(C.get(), nullptr, nullptr, GrB_TRIU, C.get(), 1, nullptr));
  return C;
}

}  // namespace tessera::algorithms
