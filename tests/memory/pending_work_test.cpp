// Deferring never costs a program its memory.

#include <algorithm>

#include "memory/inputs.hpp"
#include "support/library.hpp"

namespace support::plain {
namespace {

using PendingWork = Metered;

// A matrix of 2.4 MB.
constexpr Index nrows = 1000;
constexpr Index ncols = 100'000;
constexpr Index degree = 200;

// Each makes a small result of a large input, and gives the sum that it must have.
struct Summary {
  const char* name;
  GrB_Info (*call)(GrB_Matrix C, GrB_Matrix A);
  Index ncols;
  double total;
};

const Summary summaries[] = {
    {"reduce",
     [](GrB_Matrix C, GrB_Matrix A) {
       return GrB_Matrix_reduce_Monoid(reinterpret_cast<GrB_Vector>(C), nullptr, nullptr,
                                       GrB_PLUS_MONOID_FP64, A, nullptr);
     },
     1, scattered_total(nrows, degree)},
    {"select",
     [](GrB_Matrix C, GrB_Matrix A) {
       return GrB_Matrix_select_FP64(C, nullptr, nullptr, GrB_VALUEEQ_FP64, A, 3, nullptr);
     },
     ncols, 3 * nrows},
    {"product",
     [](GrB_Matrix C, GrB_Matrix A) {
       return GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A,
                      filled_matrix(GrB_FP64, ncols, 1, 1), nullptr);
     },
     1, scattered_total(nrows, degree)}};

Matrix summarise(const Summary& summary, GrB_Matrix A) {
  Matrix C = matrix_of(GrB_FP64, nrows, summary.ncols);
  must(summary.call(C, A));
  return C;
}

TEST_F(PendingWork, DoesNotFillACapWithInputsThatWereFreed) {
  heap::refuse_above(16 * MiB);
  for (const Summary& summary : summaries) {
    std::vector<Matrix> results(12);
    for (Matrix& C : results) C = summarise(summary, scattered(nrows, ncols, degree));
    for (const Matrix& C : results) EXPECT_EQ(total_of(C), summary.total) << summary.name;
  }
}

TEST_F(PendingWork, KeepsAliveOnlyInProportionToWhatTheProgramHolds) {
  for (const Summary& summary : summaries) {
    std::vector<Matrix> inputs(12);
    for (Matrix& A : inputs) A = scattered(nrows, ncols, degree);

    std::vector<Matrix> results;
    results.reserve(inputs.size());
    for (const Matrix& A : inputs) results.push_back(summarise(summary, A));
    inputs.clear();
    EXPECT_LT(heap::live_bytes(), 10 * MiB) << summary.name;

    // Once nothing more has been fused with them for a while, their own size is no excuse.
    for (int call = 0; call < 40; ++call) matrix_of(GrB_FP64, 1, 1);
    EXPECT_LT(heap::live_bytes(), 5 * MiB) << summary.name;
    for (const Matrix& C : results) EXPECT_EQ(total_of(C), summary.total) << summary.name;
  }
}

TEST_F(PendingWork, DoesNotKeepListsOfIndicesOutOfProportion) {
  const Matrix A = scattered(nrows, ncols, 4);
  std::vector<Index> columns(200'000, ncols - 1);
  columns[1] = 0;

  std::vector<Matrix> results(30);
  for (Matrix& C : results) {
    C = matrix_of(GrB_FP64, nrows, columns.size());
    must(GrB_Matrix_extract(C, nullptr, nullptr, A, GrB_ALL, nrows, columns.data(), columns.size(),
                            nullptr));
  }
  EXPECT_LT(heap::live_bytes(), 12 * MiB);
}

TEST_F(PendingWork, RunsInAShortageIfThatFreesMemory) {
  const Matrix held = scattered(nrows, ncols, 4 * degree);
  Matrix A = scattered(nrows, ncols, 2 * degree);
  const Matrix sums = summarise(summaries[0], A);

  // This one would only take memory.
  const Matrix negated = matrix_of(GrB_FP64, nrows, ncols);
  must(GrB_Matrix_apply(negated, nullptr, nullptr, GrB_AINV_FP64, held, nullptr));
  A.reset();
  ASSERT_GT(heap::live_bytes(), 13 * MiB) << "the input is within what may be kept";

  leave_only(MiB);
  EXPECT_EQ(total_of(ones(400'000)), 400'000);
  EXPECT_EQ(total_of(sums), scattered_total(nrows, 2 * degree));
}

TEST_F(PendingWork, RunsBeforeTheProgramTakesTheRoomThatItNeeds) {
  const Matrix A = scattered(2000, 2000, 20);
  const auto square_and_extract = [&](const Matrix& C) {
    const Matrix T = matrix_of(GrB_FP64, 2000, 2000);
    must(GrB_mxm(T, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, nullptr));
    const Index rows[] = {0, 1};
    must(GrB_Matrix_extract(C, nullptr, nullptr, T, rows, 2, GrB_ALL, 2000, nullptr));
  };

  const Matrix expected = matrix_of(GrB_FP64, 2, 2000);
  const heap::Meter meter;
  square_and_extract(expected);
  finish(expected);
  const int64_t workspace = meter.peak();
  ASSERT_GT(workspace, 8 * MiB);

  // There is room for the product, and then for the vector, but never for both.
  leave_only(workspace + MiB);
  const Matrix C = matrix_of(GrB_FP64, 2, 2000);
  square_and_extract(C);
  const Vector large = ones(workspace / sizeof(double));
  EXPECT_EQ(tuples_of(C), tuples_of(expected));
}

TEST_F(PendingWork, IsStillFusedAfterItsInputsAreFreed) {
  Matrix A = scattered(4 * nrows, ncols, degree);
  const Matrix C = matrix_of(GrB_FP64, 4 * nrows, ncols);
  must(GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_FP64, A, nullptr));
  A.reset();

  EXPECT_EQ(total_of(C), -scattered_total(4 * nrows, degree));
  EXPECT_EQ(counter("fused"), 1U);
}

TEST_F(PendingWork, IsBoundedInNumber) {
  const Vector u = ones(4096);
  std::vector<Vector> results(300);
  for (Vector& w : results) {
    w = vector_of(GrB_FP64, 4096);
    must(GrB_Vector_apply(w, nullptr, nullptr, GrB_AINV_FP64, u, nullptr));
  }

  const auto is_pending = [](const Vector& w) {
    int32_t will_wait = 0;
    must(GrB_Vector_get_INT32(w, &will_wait, GxB_WILL_WAIT));
    return will_wait != 0;
  };
  EXPECT_EQ(std::ranges::count_if(results, is_pending), 256);
  EXPECT_EQ(total_of(results[0]), -4096);
}

}  // namespace
}  // namespace support::plain
