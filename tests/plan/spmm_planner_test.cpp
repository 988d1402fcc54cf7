// When blocks are built and dropped, and what FusedMM saves, as the counters and the allocator
// show.

#include "support/plain.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

// X(i,j) = 1 + j % 2, so that a row of even width sums to 1.5 times that.
Matrix features(Index rows, Index width) {
  Matrix X = filled_matrix(GrB_FP64, rows, width, 0);
  must(GrB_Matrix_apply_IndexOp_INT64(X, nullptr, nullptr, GrB_COLINDEX_INT64, X, 0, nullptr));
  must(GrB_Matrix_apply_BinaryOp2nd_INT64(X, nullptr, nullptr, GrB_BAND_INT64, X, 1, nullptr));
  must(GrB_Matrix_apply_BinaryOp2nd_FP64(X, nullptr, nullptr, GrB_PLUS_FP64, X, 1, nullptr));
  finish(X);
  return X;
}

Index rows_of(GrB_Matrix A) {
  Index nrows = 0;
  must(GrB_Matrix_nrows(&nrows, A));
  return nrows;
}

constexpr Index width = 64;

double total_of_product(GrB_Matrix A, GrB_Matrix X) {
  const Matrix C = matrix_of(GrB_FP64, rows_of(A), width);
  must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, X, nullptr));
  finish(C);
  return total_of(C);
}

using SpmmPlanner = Library;

TEST_F(SpmmPlanner, BlocksAreBuiltOnceAndOnlyAfterReuse) {
  const Matrix A = band(6000, 80);
  const Matrix X = features(6000, width);
  const double expected = total_of(A) * 1.5 * width;

  EXPECT_EQ(total_of_product(A, X), expected);
  EXPECT_EQ(counter("blockings"), 0U);

  for (int product = 0; product < 50; ++product) EXPECT_EQ(total_of_product(A, X), expected);
  EXPECT_EQ(counter("blockings"), 1U);
  EXPECT_GT(counter("blocked_products"), 10U);
}

TEST_F(SpmmPlanner, AScatteredMatrixGetsNoBlocks) {
  Matrix A;
  must(tessera_generate(A.place(), "uniform:13", 1));
  const Matrix X = features(rows_of(A), width);

  for (int product = 0; product < 30; ++product) {
    EXPECT_EQ(total_of_product(A, X), static_cast<double>(count_of(A)) * 1.5 * width);
  }
  EXPECT_EQ(counter("dense_products"), 30U);
  EXPECT_EQ(counter("blockings"), 0U);
}

TEST_F(SpmmPlanner, BlocksDieWhenTheMatrixChanges) {
  force({{"blocks", "ddb_mm"}});
  const Matrix A = band(40, 5);
  const Matrix X = features(40, width);
  EXPECT_EQ(total_of_product(A, X), 40 * 15 * 1.5 * width);

  must(GrB_Matrix_setElement_FP64(A, 101, 0, 1));
  EXPECT_EQ(total_of_product(A, X), (40 * 15 + 100) * 1.5 * width);

  must(GrB_Matrix_apply(A, nullptr, nullptr, GrB_AINV_FP64, A, nullptr));
  EXPECT_EQ(total_of_product(A, X), -(40 * 15 + 100) * 1.5 * width);

  must(GrB_Matrix_removeElement(A, 0, 1));
  EXPECT_EQ(total_of_product(A, X), -(40 * 15 - 1) * 1.5 * width);
  EXPECT_EQ(counter("blockings"), 4U);
}

// Its stores pass the cache by, if its rows or their slices are whole lines.
TEST_F(SpmmPlanner, ALargeProductIsRightAtEveryPlace) {
  constexpr Index n = 33'000;
  const Matrix A = band(n, 2);
  const Matrix X = features(n, width);
  const Matrix C = matrix_of(GrB_FP64, n, width);

  for (const char* slice : {"0", "24", "30"}) {
    force({{"blocks", "csr"}, {"order", "c"}, {"slice", slice}});
    must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, X, nullptr));

    // Each row of A adds up to 3.
    must(GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, GrB_DIV_FP64, C, X, nullptr));
    must(GrB_Matrix_select_FP64(C, nullptr, nullptr, GrB_VALUEEQ_FP64, C, 3, nullptr));
    EXPECT_EQ(count_of(C), n * width) << slice;
  }
}

// C = |S| X for S<M> = X X'.
class Attention {
 public:
  Attention(Index n, Index degree, Index depth)
      : M(band(n, degree)),
        X(features(n, depth)),
        S(matrix_of(GrB_FP64, n, n)),
        C(matrix_of(GrB_FP64, n, depth)),
        total(static_cast<double>(n * degree * depth * depth) * 2.5 * 1.5) {
    finish(M);
  }

  GrB_Info sample() const {
    return GrB_mxm(S, M, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, X, X, GrB_DESC_RST1);
  }
  GrB_Info map() const { return GrB_Matrix_apply(S, nullptr, nullptr, GrB_ABS_FP64, S, nullptr); }
  GrB_Info gather() const {
    return GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, S, X, nullptr);
  }

  void run() const {
    must(sample());
    must(map());
    must(gather());
    finish(C);
    EXPECT_EQ(total_of(C), total);
  }

  Matrix M;
  Matrix X;
  Matrix S;
  Matrix C;
  double total;
};

using FusedMm = Metered;

TEST_F(FusedMm, BuildsNoIntermediate) {
  constexpr int64_t sample_bytes = int64_t{3000} * 100 * sizeof(double);
  const Attention attention(3000, 100, 2);
  force({{"threads", "2"}});

  const heap::Meter fused;
  attention.run();
  attention.run();
  EXPECT_EQ(counter("fused_samples"), 2U);
  EXPECT_LT(fused.peak(), sample_bytes / 10);

  force({{"fuse", "never"}});
  const heap::Meter unfused;
  attention.run();
  EXPECT_GT(unfused.peak(), sample_bytes * 9 / 10);
}

// The scalar stands for more entries than any memory has bytes.
TEST_F(FusedMm, TakesABoundScalarHoweverManyTheVertices) {
  const Attention attention(Index{1} << 20, 1, 2);
  must(attention.sample());
  must(GrB_Matrix_apply_BinaryOp2nd_FP64(attention.S, nullptr, nullptr, GrB_TIMES_FP64, attention.S,
                                         2, nullptr));
  must(attention.gather());
  finish(attention.C);

  EXPECT_EQ(total_of(attention.C), 2 * attention.total);
  EXPECT_EQ(counter("fused_samples"), 1U);
}

TEST_F(FusedMm, StopsIfTheSamplesAreReadAfterAll) {
  const Attention attention(500, 10, 4);
  for (int round = 0; round < 4; ++round) {
    attention.run();
    EXPECT_EQ(total_of(attention.S), 500 * 10 * 10);
  }
  EXPECT_EQ(counter("fused_samples"), 1U);
}

TEST_F(FusedMm, SamplesThatAreReadInAnotherRoleAreBuiltOnce) {
  const Attention attention(64, 40, 64);
  const auto& [M, X, S, C, total] = attention;
  const Matrix samples = matrix_of(GrB_FP64, 64, 64);
  must(GrB_mxm(samples, M, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, X, X, GrB_DESC_ST1));
  must(GrB_Matrix_apply(S, nullptr, nullptr, GrB_ABS_FP64, samples, nullptr));
  must(GrB_mxm(C, samples, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, S, X, GrB_DESC_S));
  finish(C);

  EXPECT_EQ(total_of(C), total * 40 / 64);
  EXPECT_EQ(counter("sampled_products"), 1U);
  EXPECT_EQ(counter("fused_samples"), 0U);
}

using OutOfMemoryWithDense = MeteredInEachMode;
INSTANTIATE_TEST_SUITE_P(, OutOfMemoryWithDense, shortage_modes(), parameter_name);

TEST_P(OutOfMemoryWithDense, InEachModeAndFused) {
  for (const char* blocks : {"csr", "ddb_hyb"}) {
    force({{"blocks", blocks}, {"slice", "2"}, {"fuse", blocks[0] == 'c' ? "always" : "never"}});

    fail_each_allocation([](Shortage& shortage) {
      const Attention attention(9, 2, 4);
      shortage.survive([&] { return attention.sample(); });
      shortage.survive([&] { return attention.map(); });
      shortage.survive([&] { return attention.gather(); },
                       [&] { EXPECT_EQ(count_of(attention.C), 0U); });
      shortage.survive([&] { return GrB_Matrix_wait(attention.C, GrB_MATERIALIZE); });
      EXPECT_EQ(total_of(attention.C), attention.total);
    });
  }
  EXPECT_GT(counter("blocked_products"), 0U);
  EXPECT_EQ(counter("fused_samples") > 0, is_deferred());
}

}  // namespace
}  // namespace support::plain
