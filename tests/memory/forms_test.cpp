// A derived form that cannot be built or kept is done without, and all that are kept are counted.

#include "memory/inputs.hpp"
#include "support/library.hpp"

namespace support::plain {
namespace {

using Forms = Metered;

constexpr Index n = 50'000;
constexpr Index degree = 20;

void multiply(GrB_Vector w, GrB_Matrix A, GrB_Vector u) {
  must(GrB_mxv(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, u, nullptr));
  finish(w);
}

// Every product with this vector would be far quicker along the columns.
Vector few_entries() {
  Vector u = vector_of(GrB_FP64, n, {{5, 1}, {700, 2}, {40'000, 3}});
  finish(u);
  return u;
}

TEST_F(Forms, APackThatDoesNotFitFailsNoCallAndIsSeldomTriedAgain) {
  const Matrix A = scattered(n, n, degree);
  const Vector u = ones(n);
  const Vector w = vector_of(GrB_FP64, n);

  // Across the storage, a pack saves a push, and so pays on any machine.
  const auto repeat = [&](int products) {
    for (int product = 0; product < products; ++product) {
      must(GrB_vxm(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, u, A, nullptr));
      ASSERT_EQ(total_of(w), scattered_total(n, degree));
    }
  };

  leave_only(2 * MiB);
  repeat(200);
  EXPECT_TRUE(heap::relent()) << "a pack was tried";
  EXPECT_EQ(counter("packs"), 0U);
  EXPECT_LE(counter("repeated_calls"), 3U);
}

TEST_F(Forms, ATransposeThatDoesNotFitFailsNoCallAndIsSeldomTriedAgain) {
  const Matrix A = scattered(n, n, degree);
  const Vector u = few_entries();
  const Vector w = vector_of(GrB_FP64, n);
  multiply(w, A, u);
  const Tuples expected = tuples_of(w);

  leave_only(4 * MiB);
  for (int product = 0; product < 200; ++product) multiply(w, A, u);
  EXPECT_TRUE(heap::relent()) << "a transpose was tried";
  EXPECT_EQ(tuples_of(w), expected);
  EXPECT_LE(counter("transposes"), 4U);
}

TEST_F(Forms, OneThatIsInUseGivesWayToTheResult) {
  const Matrix A = scattered(n, n, degree);
  const Vector u = ones(n);
  std::vector<Vector> results(60);

  for (Vector& w : results) {
    w = vector_of(GrB_FP64, n);
    must(GrB_vxm(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, u, A, nullptr));
    finish(w);
  }
  ASSERT_EQ(counter("packs"), 1U);

  // The product holds the pack while it asks for the result's room.
  leave_only(100 * KiB);
  const Vector w = vector_of(GrB_FP64, n);
  must(GrB_vxm(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, u, A, nullptr));
  EXPECT_EQ(total_of(w), scattered_total(n, degree));
}

TEST_F(Forms, ATransposeThatCannotBeKeptIsNotBuiltForEachProduct) {
  const Vector u = few_entries();
  const Vector w = vector_of(GrB_FP64, n);

  for (const Settings& settings :
       {Settings{{"keep_bytes", "1000000"}}, Settings{{"keep", "never"}}}) {
    force(settings);
    const Matrix A = scattered(n, n, degree);
    for (int product = 0; product < 60; ++product) multiply(w, A, u);
    EXPECT_EQ(counter("transposes"), 0U) << describe(settings);
    force({{settings[0].first, "auto"}});
  }

  const Matrix A = scattered(n, n, degree);
  for (int product = 0; product < 60; ++product) multiply(w, A, u);
  EXPECT_EQ(counter("transposes"), 1U) << "it pays where it can be kept";
}

TEST_F(Forms, NewValuesOnAnOldPatternHaveToPayForTheirOwnTranspose) {
  const Matrix A = scattered(n, n, degree);
  const Vector u = few_entries();
  const Vector w = vector_of(GrB_FP64, n);

  for (int product = 0; product < 60; ++product) {
    must(GrB_Matrix_apply(A, nullptr, nullptr, GrB_AINV_FP64, A, nullptr));
    multiply(w, A, u);
  }
  EXPECT_LT(counter("transposes"), 20U);
}

TEST_F(Forms, TwoThatPushEachOtherOutAreSeldomBuilt) {
  const Matrix A = scattered(n, n, degree, 1);
  const Matrix B = scattered(n, n, degree, 2);
  const Vector u = few_entries();
  const Vector w = vector_of(GrB_FP64, n);

  force({{"keep_bytes", std::to_string(memory_usage(A) * 3 / 2)}});
  for (int product = 0; product < 200; ++product) {
    multiply(w, A, u);
    multiply(w, B, u);
  }
  EXPECT_GT(counter("forms_dropped"), 0U);
  EXPECT_LE(counter("transposes"), 8U);
}

TEST_F(Forms, NorDoesAVectorBecomeABitmapWithoutTheRoom) {
  constexpr Index size = 4'000'000;
  std::vector<Index> places(40'000);
  for (Index k = 0; k < places.size(); ++k) places[k] = 100 * k;

  const std::vector<double> values(places.begin(), places.end());
  const Vector v = vector_of(GrB_FP64, size);
  must(GrB_Vector_build_FP64(v, places.data(), values.data(), places.size(), nullptr));

  leave_only(4 * MiB);
  const Index place = 5;
  must(GrB_Vector_assign_FP64(v, nullptr, nullptr, 1, &place, 1, nullptr));
  EXPECT_EQ(count_of(v), places.size() + 1);
}

TEST_F(Forms, AreCountedInTheMemoryUsage) {
  const Vector dense = ones(n);
  const Vector sparse = few_entries();
  const Matrix block = ones(n, 8);

  const heap::Meter meter;
  const Matrix A = scattered(n, n, degree);
  int64_t before = 0;
  const auto expect_all_counted = [&](const char* form) {
    EXPECT_GT(memory_usage(A), before + MiB / 2) << form << " was not built";
    before = memory_usage(A);

    // The allocator rounds large blocks up to pages.
    EXPECT_NEAR(before, meter.held(), static_cast<double>(meter.held()) / 100) << form;
  };
  expect_all_counted("the matrix");

  force({{"direction", "push"}});
  multiply(vector_of(GrB_FP64, n), A, sparse);
  expect_all_counted("a transpose");

  force({{"direction", "auto"}, {"format", "sell_sigma"}});
  multiply(vector_of(GrB_FP64, n), A, dense);
  expect_all_counted("a pack");

  force({{"blocks", "ddb_mm"}});
  for (GrB_Descriptor desc : {GrB_Descriptor{}, GrB_DESC_T0}) {
    Matrix C = matrix_of(GrB_FP64, n, 8);
    must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, block, desc));
    finish(C);
    C.reset();
    expect_all_counted(desc == nullptr ? "blocks" : "the blocks of the transpose");
  }
}

}  // namespace
}  // namespace support::plain
