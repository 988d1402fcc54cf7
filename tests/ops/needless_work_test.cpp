// Structure spares work and memory. Each test counts those, on inputs too large to take plainly.

#include "support/heap.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

constexpr Index huge = Index{1} << 40;

class NeedlessWork : public Metered {
 protected:
  void SetUp() override {
    Metered::SetUp();
    heap::refuse_above(int64_t{256} << 20);
  }

  void TearDown() override {
    heap::relent();
    Metered::TearDown();
  }
};

Matrix product_of(GrB_Matrix A, GrB_Matrix B, Index nrows, Index ncols, GrB_Matrix mask = nullptr) {
  Matrix C = matrix_of(GrB_FP64, nrows, ncols);
  must(GrB_mxm(C, mask, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, B, nullptr));
  return C;
}

// Full, with A(i, j) = j.
Matrix column_numbers(Index nrows, Index ncols) {
  Matrix A = filled_matrix(GrB_FP64, nrows, ncols, 1);
  must(GrB_Matrix_apply_IndexOp_INT64(A, nullptr, nullptr, GrB_COLINDEX_INT64, A, 0, nullptr));
  finish(A);
  return A;
}

Matrix selected(GrB_Matrix A, Index nrows, Index ncols, GrB_IndexUnaryOp test, int64_t y) {
  Matrix C = matrix_of(GrB_FP64, nrows, ncols);
  must(GrB_Matrix_select_INT64(C, nullptr, nullptr, test, A, y, nullptr));
  return C;
}

// One entry in each of n rows, a step apart, with the values 1, 2, 3, ...
Matrix hypersparse(Index n, Index step) {
  Tuples tuples;
  for (Index k = 0; k < n; ++k) tuples.push_back({k * step, k * step + 1, k + 1.0});

  Matrix A = matrix_of(GrB_FP64, huge, huge);
  build_from(A, tuples);
  return A;
}

TEST_F(NeedlessWork, AReducedSpmmIsNeverHeld) {
  constexpr Index n = 20'000;
  const Matrix A = band(n, 3);
  const Matrix X = column_numbers(n, 64);

  const heap::Meter meter;
  EXPECT_EQ(total_of(product_of(A, X, n, 64)), 6.0 * n * 63 * 32);
  EXPECT_EQ(counter("dense_products"), 1U);
  EXPECT_LT(meter.peak(), n * 64);
}

TEST_F(NeedlessWork, ScalingByADiagonalSharesThePattern) {
  constexpr Index n = 10'000;
  const Matrix A = band(n, 10);
  Matrix D;
  must(GrB_Matrix_diag(D.place(), ramp(n), 0));
  finish(D);

  for (const bool of_rows : {true, false}) {
    const heap::Meter meter;
    const Matrix C = of_rows ? product_of(D, A, n, n) : product_of(A, D, n, n);
    finish(C);
    EXPECT_LT(meter.held(), 10 * n * 9);
    EXPECT_EQ(element_of(C, 7, 10), of_rows ? 21 : 30);
  }
  EXPECT_EQ(counter("diagonal_products"), 2U);
}

TEST_F(NeedlessWork, AnOuterProductIsAccumulatedWithoutBeingBuilt) {
  constexpr Index n = 500;
  const Matrix C = column_numbers(n, n);
  const Vector u = ramp(n);
  const Matrix row = column_numbers(1, n);

  const heap::Meter meter;
  must(GrB_mxm(C, nullptr, GrB_MAX_FP64, GxB_ANY_PLUS_FP64, as_matrix(u), row, nullptr));
  finish(C);
  EXPECT_LT(meter.peak(), n * n);
  EXPECT_EQ(counter("outer_products"), 1U);
  EXPECT_EQ(element_of(C, 30, 12), 42);
}

TEST_F(NeedlessWork, SparseOuterProductsAndPermutationsNeedNoAccumulator) {
  const Matrix column = matrix_of(GrB_FP64, huge, 1, {{5, 0, 2}, {huge - 1, 0, 3}});
  const Matrix row = matrix_of(GrB_FP64, 1, huge, {{0, 1, 5}, {0, huge - 2, 7}});
  EXPECT_TRUE(has(product_of(column, row, huge, huge),
                  {{5, 1, 10}, {5, huge - 2, 14}, {huge - 1, 1, 15}, {huge - 1, huge - 2, 21}}));

  EXPECT_EQ(element_of(product_of(band(5000, 1), band(5000, 4), 5000, 5000), 0, 4), 3);
  EXPECT_EQ(counter("gathered_products"), 2U);
  EXPECT_EQ(counter("row_products"), 0U);
}

TEST_F(NeedlessWork, AFilledOperandCostsNothing) {
  const Matrix wide = filled_matrix(GrB_FP64, 2, huge, 0.5);
  const Matrix tall = filled_matrix(GrB_FP64, huge, 3, 3);
  const Matrix both = product_of(wide, tall, 2, 3);
  EXPECT_EQ(count_of(both), 6U);
  EXPECT_EQ(element_of(both, 1, 2), 1.5 * huge);

  const Matrix A = hypersparse(2, 1000);
  EXPECT_TRUE(has(product_of(A, tall, huge, 3),
                  {{0, 0, 3}, {0, 1, 3}, {0, 2, 3}, {1000, 0, 6}, {1000, 1, 6}, {1000, 2, 6}}));
  EXPECT_TRUE(
      has(product_of(wide, A, 2, huge), {{0, 1, 0.5}, {0, 1001, 1}, {1, 1, 0.5}, {1, 1001, 1}}));

  const Matrix square = filled_matrix(GrB_FP64, huge, huge, 2);
  EXPECT_EQ(element_of(product_of(square, square, huge, huge), 9, 9), 4.0 * huge);
  EXPECT_TRUE(has(product_of(A, square, huge, huge, A), {{0, 1, 2}, {1000, 1001, 4}}));
  EXPECT_TRUE(has(product_of(square, square, huge, huge, A),
                  {{0, 1, 4.0 * huge}, {1000, 1001, 4.0 * huge}}));
}

TEST_F(NeedlessWork, ASelectByPositionCostsWhatItKeeps) {
  constexpr Index n = 1'000'000;
  const Matrix A = filled_matrix(GrB_FP64, n, n, 2);
  EXPECT_EQ(count_of(selected(A, n, n, GrB_DIAG, 0)), n);
  EXPECT_EQ(count_of(selected(A, n, n, GrB_COLLE, 1)), 2 * n);
  EXPECT_EQ(count_of(selected(A, n, n, GrB_ROWGT, n - 2)), n);
  EXPECT_TRUE(
      has(selected(A, n, n, GrB_TRIU, n - 2), {{0, n - 2, 2}, {0, n - 1, 2}, {1, n - 1, 2}}));

  const Matrix H = hypersparse(50'000, 1 << 20);
  const Counters since;
  EXPECT_EQ(count_of(selected(H, huge, huge, GrB_ROWLE, 1 << 21)), 3U);
  EXPECT_EQ(since["lines_searched"], 3U);
}

TEST_F(NeedlessWork, TheDiagonalOfAProductIsAMaskedProduct) {
  constexpr Index n = 3000;
  const Matrix A = band(n, 40);
  const Matrix C = matrix_of(GrB_FP64, n, n);
  must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, GrB_DESC_T1));
  must(GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_DIAG, C, 0, nullptr));

  EXPECT_EQ(total_of(C), n * (40.0 * 41 * 81 / 6));
  EXPECT_EQ(counter("row_products"), 0U);
}

TEST_F(NeedlessWork, AMaskOrASelectConfinesAKroneckerProduct) {
  constexpr Index n = 20'000;
  const Matrix A = band(n, 5);
  const auto squared = [&](GrB_Matrix mask) {
    Matrix C = matrix_of(GrB_FP64, n * n, n * n);
    must(GrB_Matrix_kronecker_BinaryOp(C, mask, nullptr, GrB_TIMES_FP64, A, A, nullptr));
    return C;
  };

  const Matrix mask = matrix_of(GrB_BOOL, n * n, n * n, {{n + 2, 4 * n + 7, 1}, {n + 2, 9 * n, 1}});
  EXPECT_TRUE(has(squared(mask), {{n + 2, 4 * n + 7, 15}}));

  EXPECT_EQ(count_of(selected(squared(nullptr), n * n, n * n, GrB_DIAG, 0)), 0U);
  EXPECT_EQ(total_of(selected(squared(nullptr), n * n, n * n, GrB_ROWLE, 1)), 2 * 15 * 15);
  EXPECT_EQ(total_of(selected(squared(nullptr), n * n, n * n, GrB_COLLE, 0)), 15 * 15);
}

TEST_F(NeedlessWork, ARangeOfAHypersparseMatrixIsSearchedFor) {
  const Matrix A = hypersparse(100'000, 1 << 22);
  constexpr Index first = (Index{777} << 22) - 5;
  constexpr Index size = Index{1} << 22;

  const Counters since;
  const Matrix C = matrix_of(GrB_FP64, size, huge);
  const Index range[] = {first, first + size - 1};
  must(GrB_Matrix_extract(C, nullptr, nullptr, A, range, GxB_RANGE, GrB_ALL, huge, nullptr));
  EXPECT_TRUE(has(C, {{5, first + 6, 778}}));

  const Index backwards[] = {first + size - 1, first, 1};
  must(
      GrB_Matrix_extract(C, nullptr, nullptr, A, backwards, GxB_BACKWARDS, GrB_ALL, huge, nullptr));
  EXPECT_TRUE(has(C, {{size - 6, first + 6, 778}}));
  EXPECT_EQ(since["lines_searched"], 2U);
}

TEST_F(NeedlessWork, AWindowOfALongRowWakesNoThread) {
  Tuples tuples;
  for (Index k = 0; k < 100'000; ++k) tuples.push_back({k << 20, 0, k + 1.0});
  const Vector u = vector_of(GrB_FP64, huge);
  build_from(u, tuples);
  force({{"threads", "4"}});

  const Counters since;
  const Vector w = vector_of(GrB_FP64, 1 << 20);
  const Index range[] = {5 << 20, (6 << 20) - 1};
  must(GrB_Vector_extract(w, nullptr, nullptr, u, range, GxB_RANGE, nullptr));
  EXPECT_TRUE(has(w, {{0, 6}}));
  EXPECT_EQ(since["parallel_regions"], 0U);
}

TEST_F(NeedlessWork, AChangeOfShapeCopiesNoValue) {
  const Matrix full = column_numbers(300, 400);
  const Matrix sparse = band(1000, 50);
  const Matrix before = copy_of(full);

  const heap::Meter meter;
  must(GxB_Matrix_reshape(full, false, 200, 600, nullptr));
  EXPECT_EQ(element_of(full, 1, 0), 200);
  EXPECT_LT(meter.allocated(), 16384);

  must(GxB_Matrix_reshape(sparse, false, 2000, 500, nullptr));
  EXPECT_EQ(element_of(sparse, 2, 4), 3);
  EXPECT_LT(meter.allocated(), 50'000 * 8);

  must(GrB_Matrix_setElement_FP64(full, -1, 0, 3));
  EXPECT_EQ(element_of(before, 0, 3), 3);
}

}  // namespace
}  // namespace support::plain
