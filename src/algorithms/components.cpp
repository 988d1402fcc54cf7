#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {

// Each vertex starts with its own number, and takes any lower one that a neighbour has.
Vector components(const Matrix& A) {
  Vector labels = filled_vector(GrB_INT64, row_count(A), 0);
  check(GrB_Vector_apply_IndexOp_INT64(labels.get(), nullptr, nullptr, GrB_ROWINDEX_INT64,
                                       labels.get(), 0, nullptr));
  check(tessera_fixed_point(labels.get(), GrB_MIN_FIRST_SEMIRING_INT64, undirected(A).get(),
                            TESSERA_NO_TARGET, nullptr, nullptr));
  return labels;
}

}  // namespace tessera::algorithms
