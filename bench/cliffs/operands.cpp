#include "operands.hpp"

#include <cmath>

#include "../worker/hash.hpp"
#include "../worker/library.hpp"

namespace bench {
namespace {

constexpr GrB_Index hypersparse_stride = 1000;

double fraction(uint64_t bits) {
  return static_cast<double>(bits) * 0x1p-64;
}

}  // namespace

Operands::Operands(const Family& family)
    : family_(family), stride_(family.layout == GxB_HYPERSPARSE ? hypersparse_stride : 1) {
  const auto entries = static_cast<double>(family.entries);
  const double rows = family.per_row > 0 ? std::max(entries / family.per_row, 2 * family.per_row)
                                         : std::sqrt(entries / family.density);
  side_ = stride_ * (static_cast<GrB_Index>(rows) / 2 * 2);
}

Operands::Tuples Operands::tuples(GrB_Index nrows, GrB_Index ncols, uint64_t salt) const {
  const GrB_Index rows = (nrows + stride_ - 1) / stride_;
  const GrB_Index columns = (ncols + stride_ - 1) / stride_;
  const auto places = static_cast<double>(rows * columns);
  const bool is_full = family_.density == 1;

  // Enough draws that the distinct places have the density.
  const double draws = is_full               ? places
                       : family_.per_row > 0 ? family_.per_row * static_cast<double>(rows)
                                             : -std::log1p(-family_.density) * places;

  Tuples all;
  for (uint64_t k = 0; static_cast<double>(k) < draws; ++k) {
    const uint64_t place = is_full ? k : hash_position(k, 0, salt) % (rows * columns);
    all.rows.push_back(place / columns * stride_);
    all.columns.push_back(place % columns * stride_);
    all.values.push_back(static_cast<double>(hash_position(place, 1, salt) % 8));
  }
  return all;
}

Matrix Operands::empty(GrB_Index nrows, GrB_Index ncols) const {
  GrB_Matrix A = nullptr;
  BENCH_CALL(GrB_Matrix_new, &A, BENCH_SYMBOL(GrB_FP64), nrows, ncols);
  set_option(A, GxB_FORMAT, family_.by_column ? GxB_BY_COL : GxB_BY_ROW);
  return Matrix(A);
}

GrB_Matrix Operands::matrix(GrB_Index nrows, GrB_Index ncols, uint64_t salt) {
  Matrix& A = matrices_[{nrows, ncols, salt}];
  if (A) return A.get();

  A = empty(nrows, ncols);
  const Tuples all = tuples(nrows, ncols, salt);
  BENCH_CALL(GrB_Matrix_build_FP64, A.get(), all.rows.data(), all.columns.data(), all.values.data(),
             all.values.size(), BENCH_SYMBOL(GrB_MAX_FP64));
  set_option(A.get(), GxB_SPARSITY_CONTROL, family_.layout);
  BENCH_CALL(GrB_Matrix_wait, A.get(), GrB_MATERIALIZE);
  return A.get();
}

GrB_Vector Operands::vector(double share, uint64_t salt) {
  Vector& v = vectors_[{share, salt}];
  if (v) return v.get();

  std::vector<GrB_Index> indices;
  std::vector<double> values;
  for (GrB_Index i = 0; i < side_; i += stride_) {
    if (i > 0 && fraction(hash_position(i, 0, salt)) > share) continue;
    indices.push_back(i);
    values.push_back(static_cast<double>(hash_position(i, 1, salt) % 8));
  }

  v = empty_vector(BENCH_SYMBOL(GrB_FP64), side_);
  BENCH_CALL(GrB_Vector_build_FP64, v.get(), indices.data(), values.data(), values.size(),
             BENCH_SYMBOL(GrB_MAX_FP64));
  BENCH_CALL(GrB_Vector_wait, v.get(), GrB_MATERIALIZE);
  return v.get();
}

}  // namespace bench
