#include "matrix.hpp"

#include <bit>

#include "hash.hpp"
#include "library.hpp"

namespace bench {

void FreeMatrix::operator()(GrB_Matrix A) const {
  BENCH_SYMBOL(GrB_Matrix_free)(&A);
}

Matrix empty_matrix(GrB_Type type, GrB_Index vertices) {
  GrB_Matrix A = nullptr;
  BENCH_CALL(GrB_Matrix_new, &A, type, vertices, vertices);
  return Matrix(A);
}

// Version 7 numbers the fields differently.
void set_option(GrB_Matrix A, int field, int value) {
  if (BENCH_SYMBOL(GxB_Matrix_Option_set_INT32)(A, field, value) == GrB_SUCCESS) return;
  BENCH_CALL(GxB_Matrix_Option_set_INT32, A, field == GxB_FORMAT ? 1 : 32, value);
}

Matrix pattern_matrix(const Edges& edges) {
  Matrix A = empty_matrix(BENCH_SYMBOL(GrB_BOOL), edges.vertices);
  if (edges.size() == 0) return A;

  GrB_Scalar present = nullptr;
  BENCH_CALL(GrB_Scalar_new, &present, BENCH_SYMBOL(GrB_BOOL));
  BENCH_CALL(GrB_Scalar_setElement_BOOL, present, true);
  BENCH_CALL(GxB_Matrix_build_Scalar, A.get(), edges.rows.data(), edges.columns.data(), present,
             edges.size());
  BENCH_CALL(GrB_Scalar_free, &present);

  BENCH_CALL(GrB_Matrix_wait, A.get(), GrB_MATERIALIZE);
  return A;
}

Matrix weighted_matrix(const Edges& edges, Weights kind) {
  Matrix A = empty_matrix(BENCH_SYMBOL(GrB_FP64), edges.vertices);
  if (edges.size() == 0) return A;

  const std::vector<double> weights = weights_of(edges, kind);
  BENCH_CALL(GrB_Matrix_build_FP64, A.get(), edges.rows.data(), edges.columns.data(),
             weights.data(), edges.size(), BENCH_SYMBOL(GrB_PLUS_FP64));

  BENCH_CALL(GrB_Matrix_wait, A.get(), GrB_MATERIALIZE);
  return A;
}

// Adding zero makes -0.0 the same as 0.0, since libraries differ in which a sum gives.
uint64_t hash_entry(uint64_t i, uint64_t j, double value) {
  return hash_position(i, j, std::bit_cast<uint64_t>(value + 0.0));
}

uint64_t checksum_of(const Matrix& A) {
  GrB_Index count = 0;
  BENCH_CALL(GrB_Matrix_nvals, &count, A.get());
  if (count == 0) return 0;

  std::vector<GrB_Index> rows(count);
  std::vector<GrB_Index> columns(count);
  std::vector<double> values(count);
  BENCH_CALL(GrB_Matrix_extractTuples_FP64, rows.data(), columns.data(), values.data(), &count,
             A.get());

  uint64_t sum = 0;
  for (size_t k = 0; k < count; ++k) {
    sum += hash_entry(rows[k], columns[k], values[k]);
  }
  return sum;
}

void MatrixCase::run() {
  C_ = empty_matrix(type_, vertices_);
  compute(C_.get());
  BENCH_CALL(GrB_Matrix_wait, C_.get(), GrB_MATERIALIZE);
}

}  // namespace bench
