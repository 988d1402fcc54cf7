#include "dense.hpp"

#include <cstdlib>
#include <new>

#include "hash.hpp"
#include "library.hpp"

namespace bench {

int item_of_x(uint64_t place) {
  return 1 + static_cast<int>(mix(place) % 4);
}

int item_of_w(uint64_t place) {
  return static_cast<int>(mix(~place) % 3) - 1;
}

Matrix new_matrix(GrB_Type type, GrB_Index nrows, GrB_Index ncols) {
  GrB_Matrix A = nullptr;
  BENCH_CALL(GrB_Matrix_new, &A, type, nrows, ncols);
  return Matrix(A);
}

Matrix cast(const Matrix& A, GrB_Type type, GrB_Index nrows, GrB_Index ncols) {
  Matrix copy = new_matrix(type, nrows, ncols);
  BENCH_CALL(GrB_Matrix_apply, copy.get(), nullptr, nullptr, BENCH_SYMBOL(GrB_IDENTITY_FP64),
             A.get(), nullptr);
  BENCH_CALL(GrB_Matrix_wait, copy.get(), GrB_MATERIALIZE);
  return copy;
}

Matrix full_matrix(GrB_Type type, GrB_Index nrows, GrB_Index ncols, int (*item)(uint64_t)) {
  void* items = std::malloc(nrows * ncols);
  if (items == nullptr) throw std::bad_alloc();
  for (uint64_t k = 0; k < nrows * ncols; ++k)
    static_cast<int8_t*>(items)[k] = static_cast<int8_t>(item(k));

  const Matrix bytes = new_matrix(BENCH_SYMBOL(GrB_INT8), nrows, ncols);
  BENCH_CALL(GxB_Matrix_pack_FullR, bytes.get(), &items, nrows * ncols, false, nullptr);
  return cast(bytes, type, nrows, ncols);
}

}  // namespace bench
