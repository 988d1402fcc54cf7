#include "support/plain.hpp"

#include <algorithm>
#include <tuple>

namespace support::plain {
namespace {

testing::Message describe(const Tuples& tuples, size_t k) {
  if (k == tuples.size()) return testing::Message() << "missing";
  return testing::Message() << "(" << tuples[k].i << "," << tuples[k].j << ") = " << tuples[k].x;
}

}  // namespace

std::vector<Storage> each_storage() {
  std::vector<Storage> all;
  for (const int sparsity :
       {GxB_AUTO_SPARSITY, GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL}) {
    for (const bool by_column : {false, true}) all.push_back({sparsity, by_column});
  }
  return all;
}

std::string name_of(Storage storage) {
  return "sparsity " + std::to_string(storage.sparsity) +
         (storage.by_column ? " by column" : " by row");
}

Matrix matrix_of(GrB_Type type, Index nrows, Index ncols, const Tuples& tuples, Storage storage) {
  Matrix A;
  must(GrB_Matrix_new(A.place(), type, nrows, ncols));
  if (storage.by_column) must(GrB_Matrix_set_INT32(A, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  if (storage.sparsity != GxB_AUTO_SPARSITY) {
    must(GrB_Matrix_set_INT32(A, storage.sparsity, GxB_SPARSITY_CONTROL));
  }

  for (const auto& [i, j, x] : tuples) must(GrB_Matrix_setElement_FP64(A, x, i, j));
  return A;
}

Vector vector_of(GrB_Type type, Index size, const Items& items, Storage storage) {
  Vector v;
  must(GrB_Vector_new(v.place(), type, size));
  if (storage.sparsity != GxB_AUTO_SPARSITY) {
    must(GrB_Vector_set_INT32(v, storage.sparsity, GxB_SPARSITY_CONTROL));
  }

  for (const auto& [i, x] : items) must(GrB_Vector_setElement_FP64(v, x, i));
  return v;
}

Scalar scalar_of(GrB_Type type, std::optional<double> x) {
  Scalar s;
  must(GrB_Scalar_new(s.place(), type));
  if (x) must(GrB_Scalar_setElement_FP64(s, *x));
  return s;
}

void build_from(Collection C, const Tuples& tuples) {
  if (tuples.empty()) return;

  const size_t n = tuples.size();
  std::vector<Index> rows(n);
  std::vector<Index> columns(n);
  std::vector<double> values(n);
  bool all_alike = true;
  for (size_t k = 0; k < n; ++k) {
    rows[k] = tuples[k].i;
    columns[k] = tuples[k].j;
    values[k] = tuples[k].x;
    all_alike = all_alike && values[k] == values[0];
  }

  if (all_alike) {
    must(GxB_Matrix_build_Scalar(as_matrix(C), rows.data(), columns.data(),
                                 scalar_of(GrB_FP64, values[0]), n));
  } else {
    must(GrB_Matrix_build_FP64(as_matrix(C), rows.data(), columns.data(), values.data(), n,
                               nullptr));
  }
  finish(C);
}

Matrix filled_matrix(GrB_Type type, Index nrows, Index ncols, double x, Storage storage) {
  Matrix A = matrix_of(type, nrows, ncols, {}, storage);
  must(GrB_Matrix_assign_FP64(A, nullptr, nullptr, x, GrB_ALL, nrows, GrB_ALL, ncols, nullptr));
  return A;
}

Vector filled_vector(GrB_Type type, Index size, double x, Storage storage) {
  Vector v = vector_of(type, size, {}, storage);
  must(GrB_Vector_assign_FP64(v, nullptr, nullptr, x, GrB_ALL, size, nullptr));
  return v;
}

Vector ramp(Index size) {
  Tuples tuples;
  for (Index i = 0; i < size; ++i) tuples.push_back({i, 0, static_cast<double>(i)});

  Vector v = vector_of(GrB_FP64, size);
  build_from(v, tuples);
  return v;
}

Matrix path(Index n, Storage storage) {
  Tuples tuples;
  for (Index i = 0; i + 1 < n; ++i) tuples.push_back({i, i + 1, static_cast<double>(i + 1)});

  Matrix A = matrix_of(GrB_INT64, n, n, {}, storage);
  build_from(A, tuples);
  return A;
}

Matrix band(Index n, Index width) {
  Tuples tuples;
  for (Index i = 0; i < n; ++i) {
    for (Index d = 1; d <= width; ++d) tuples.push_back({i, (i + d) % n, static_cast<double>(d)});
  }

  Matrix A = matrix_of(GrB_FP64, n, n);
  build_from(A, tuples);
  return A;
}

GrB_Matrix as_matrix(Collection A) {
  return A.matrix != nullptr ? A.matrix : reinterpret_cast<GrB_Matrix>(A.vector);
}

Matrix copy_of(GrB_Matrix A) {
  Matrix copy;
  must(GrB_Matrix_dup(copy.place(), A));
  return copy;
}

Vector copy_of(GrB_Vector v) {
  Vector copy;
  must(GrB_Vector_dup(copy.place(), v));
  return copy;
}

void finish(Collection A) {
  must(A.matrix != nullptr ? GrB_Matrix_wait(A.matrix, GrB_MATERIALIZE)
                           : GrB_Vector_wait(A.vector, GrB_MATERIALIZE));
}

Index count_of(Collection A) {
  Index count = 0;
  must(A.matrix != nullptr ? GrB_Matrix_nvals(&count, A.matrix)
                           : GrB_Vector_nvals(&count, A.vector));
  return count;
}

double total_of(Collection A) {
  double total = 0;
  must(A.matrix != nullptr
           ? GrB_Matrix_reduce_FP64(&total, nullptr, GrB_PLUS_MONOID_FP64, A.matrix, nullptr)
           : GrB_Vector_reduce_FP64(&total, nullptr, GrB_PLUS_MONOID_FP64, A.vector, nullptr));
  return total;
}

std::optional<double> element_of(Collection A, Index i, Index j) {
  double x = 0;
  const GrB_Info info = A.matrix != nullptr ? GrB_Matrix_extractElement_FP64(&x, A.matrix, i, j)
                                            : GrB_Vector_extractElement_FP64(&x, A.vector, i);
  if (info == GrB_NO_VALUE) return std::nullopt;

  must(info);
  return x;
}

int layout_of(GrB_Matrix A) {
  int32_t layout = 0;
  must(GrB_Matrix_get_INT32(A, &layout, GxB_SPARSITY_STATUS));
  return layout;
}

Tuples tuples_of(Collection A) {
  Index n = count_of(A);
  std::vector<Index> rows(n + 1);
  std::vector<Index> columns(n + 1);
  std::vector<double> values(n + 1);
  must(A.matrix != nullptr
           ? GrB_Matrix_extractTuples_FP64(rows.data(), columns.data(), values.data(), &n, A.matrix)
           : GrB_Vector_extractTuples_FP64(rows.data(), values.data(), &n, A.vector));
  EXPECT_EQ(n + 1, values.size()) << "nvals and extractTuples disagree";

  Tuples tuples(n);
  for (Index k = 0; k < n; ++k) tuples[k] = {rows[k], columns[k], values[k]};
  std::sort(tuples.begin(), tuples.end(),
            [](const Tuple& a, const Tuple& b) { return std::tie(a.i, a.j) < std::tie(b.i, b.j); });
  return tuples;
}

testing::AssertionResult has(GrB_Matrix A, const Tuples& expected) {
  const Tuples actual = tuples_of(A);
  if (actual == expected) return testing::AssertionSuccess();

  const auto differing =
      std::mismatch(actual.begin(), actual.end(), expected.begin(), expected.end());
  const size_t k = differing.first - actual.begin();
  return testing::AssertionFailure()
         << "entry " << k << " of " << actual.size() << " is " << describe(actual, k)
         << "; expected " << describe(expected, k) << " of " << expected.size();
}

testing::AssertionResult has(GrB_Vector v, const Items& expected) {
  Tuples tuples;
  for (const auto& [i, x] : expected) tuples.push_back({i, 0, x});
  return has(as_matrix(v), tuples);
}

}  // namespace support::plain
