#include "memory/inputs.hpp"

#include <random>

#include "support/library.hpp"

namespace support::plain {

Matrix scattered(Index nrows, Index ncols, Index degree, uint64_t seed) {
  std::vector<Index> rows(nrows * degree);
  std::vector<Index> columns(rows.size());
  std::vector<double> values(rows.size());
  std::mt19937_64 random(seed);

  const Index stretch = ncols / degree;
  for (Index k = 0; k < rows.size(); ++k) {
    rows[k] = k / degree;
    columns[k] = k % degree * stretch + random() % stretch;
    values[k] = static_cast<double>(k % degree + 1);
  }

  Matrix A = matrix_of(GrB_FP64, nrows, ncols);
  must(GrB_Matrix_build_FP64(A, rows.data(), columns.data(), values.data(), rows.size(), nullptr));
  finish(A);
  return A;
}

Vector ones(Index size) {
  Vector v = filled_vector(GrB_FP64, size, 1);
  must(GrB_Vector_set_INT32(v, false, GxB_ISO));
  return v;
}

Matrix ones(Index nrows, Index ncols) {
  Matrix A = filled_matrix(GrB_FP64, nrows, ncols, 1);
  must(GrB_Matrix_set_INT32(A, false, GxB_ISO));
  return A;
}

int64_t memory_usage(Collection A) {
  size_t bytes = 0;
  must(GxB_Matrix_memoryUsage(&bytes, as_matrix(A)));
  return static_cast<int64_t>(bytes);
}

}  // namespace support::plain
