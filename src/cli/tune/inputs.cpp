#include "cli/tune/inputs.hpp"

#include "tessera.h"

namespace tessera::cli {
namespace {

using algorithms::check;

Matrix empty_matrix(GrB_Index nrows, GrB_Index ncols) {
  GrB_Matrix A = nullptr;
  check(GrB_Matrix_new(&A, GrB_FP64, nrows, ncols));
  return Matrix(A);
}

// Gives each entry the weight 1 + (j - i) % 8.
Matrix weighted(const Matrix& pattern) {
  Matrix A = empty_matrix(algorithms::row_count(pattern), algorithms::column_count(pattern));
  GrB_Matrix a = A.get();
  check(GrB_Matrix_apply_IndexOp_INT64(a, nullptr, nullptr, GrB_DIAGINDEX_INT64, pattern.get(), 0,
                                       nullptr));
  check(GrB_Matrix_apply_BinaryOp2nd_INT64(a, nullptr, nullptr, GrB_BAND_INT64, a, 7, nullptr));
  check(GrB_Matrix_apply_BinaryOp2nd_FP64(a, nullptr, nullptr, GrB_PLUS_FP64, a, 1, nullptr));
  check(GrB_Matrix_wait(a, GrB_MATERIALIZE));
  return A;
}

}  // namespace

Matrix weighted_graph(const Session& session, const char* recipe, const char* brief_recipe) {
  GrB_Matrix graph = nullptr;
  check(tessera_generate(&graph, session.is_brief() ? brief_recipe : recipe, 1));
  return weighted(Matrix(graph));
}

Matrix fresh_copy(const Matrix& A) {
  GrB_Index count = algorithms::entry_count(A);
  std::vector<GrB_Index> rows(count);
  std::vector<GrB_Index> columns(count);
  std::vector<double> values(count);
  check(GrB_Matrix_extractTuples_FP64(rows.data(), columns.data(), values.data(), &count, A.get()));

  Matrix copy = empty_matrix(algorithms::row_count(A), algorithms::column_count(A));
  check(GrB_Matrix_build_FP64(copy.get(), rows.data(), columns.data(), values.data(), count,
                              nullptr));
  return copy;
}

Matrix dense_matrix(GrB_Index nrows, GrB_Index ncols) {
  const Matrix ones = empty_matrix(nrows, ncols);
  check(GrB_Matrix_assign_FP64(ones.get(), nullptr, nullptr, 1, GrB_ALL, nrows, GrB_ALL, ncols,
                               nullptr));
  return weighted(ones);
}

void multiply(const Matrix& A, const Matrix& B, GrB_Matrix mask) {
  const Matrix C = empty_matrix(algorithms::row_count(A), algorithms::column_count(B));
  check(
      GrB_mxm(C.get(), mask, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A.get(), B.get(), GrB_DESC_S));
  check(GrB_Matrix_wait(C.get(), GrB_MATERIALIZE));
}

}  // namespace tessera::cli
