#include <cmath>

#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {

// Integer weights give exact distances, in 64 bits whatever their own type.
Vector distances(const Matrix& A, GrB_Index source, std::optional<GrB_Index> target) {
  const auto [type, min_plus] =
      !is_integer(type_of(A))    ? std::pair(GrB_FP64, GrB_MIN_PLUS_SEMIRING_FP64)
      : type_of(A) == GrB_UINT64 ? std::pair(GrB_UINT64, GrB_MIN_PLUS_SEMIRING_UINT64)
                                 : std::pair(GrB_INT64, GrB_MIN_PLUS_SEMIRING_INT64);

  Vector w = new_vector(type, row_count(A));
  check(GrB_Vector_setElement_INT64(w.get(), 0, source));
  check(tessera_fixed_point(w.get(), min_plus, A.get(), target.value_or(TESSERA_NO_TARGET), nullptr,
                            nullptr));

  // An edge of infinite weight leads nowhere.
  if (type == GrB_FP64)
    check(GrB_Vector_select_FP64(w.get(), nullptr, nullptr, GrB_VALUELT_FP64, w.get(), HUGE_VAL,
                                 nullptr));

  if (target) {
    const auto row = static_cast<int64_t>(*target);
    check(GrB_Vector_select_INT64(w.get(), nullptr, nullptr, GrB_ROWLE, w.get(), row, nullptr));
    check(GrB_Vector_select_INT64(w.get(), nullptr, nullptr, GrB_ROWGT, w.get(), row - 1, nullptr));
  }
  return w;
}

}  // namespace tessera::algorithms
