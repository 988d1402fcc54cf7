#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {

// The next frontier is what this one leads to, less all that has a level. The library picks between
// pushing and pulling at each step.
Vector levels(const Matrix& A, GrB_Index source) {
  const GrB_Index n = row_count(A);
  Vector found = new_vector(GrB_INT64, n);
  const Vector frontier = new_vector(GrB_BOOL, n);
  check(GrB_Vector_setElement_BOOL(frontier.get(), true, source));

  for (int64_t level = 0; entry_count(frontier) > 0; ++level) {
    check(GrB_Vector_assign_INT64(found.get(), frontier.get(), nullptr, level, GrB_ALL, n,
                                  GrB_DESC_S));
    check(GrB_vxm(frontier.get(), found.get(), nullptr, GxB_ANY_PAIR_BOOL, frontier.get(), A.get(),
                  GrB_DESC_RSC));
  }
  return found;
}

}  // namespace tessera::algorithms
