// Kinds of fault that users of GraphBLAS libraries have met, at sizes too large for the model.

#include <sys/wait.h>
#include <unistd.h>

#include "support/objects.hpp"

namespace support {
namespace {

using KnownFaults = InEachMode;
RUN_IN_EACH_MODE(KnownFaults);

using Stalls = Library;

model::Entry entry(Index i, Index j, Index x) {
  return {i, j, whole(Type::int64, static_cast<int64_t>(x))};
}

TEST_P(KnownFaults, ASparseMaskOnHugeMatricesKeepsTheRightEntries) {
  model::Entries a;
  model::Entries b;
  model::Entries m;
  model::Entries c;
  for (Index k = 0; k < 60'000; ++k) {
    const Index i = 1'000'003 * k;
    a.push_back(entry(i, k, k));
    if (k % 2 == 0) b.push_back(entry(i, k, 1'000'000));
    if (k % 25 != 0) continue;
    m.push_back(entry(i, k, 1));
    c.push_back(entry(i, k, k % 2 == 0 ? k + 1'000'000 : k));
  }

  const auto filled = [](Type type, const model::Entries& tuples) {
    Matrix A = empty_matrix(type, Index{1} << 40, Index{1} << 40);
    must(build(A, Type::int64, tuples, GrB_PLUS_INT64));
    return A;
  };

  const Matrix C = filled(Type::int64, {});
  must(GrB_Matrix_eWiseAdd_BinaryOp(C, filled(Type::boolean, m), nullptr, GrB_PLUS_INT64,
                                    filled(Type::int64, a), filled(Type::int64, b), nullptr));
  EXPECT_TRUE(same_entries(extract_tuples(C, Type::int64), c));
}

TEST_P(KnownFaults, AnEmptyProductDeletesWhatLiesUnderTheMask) {
  const Matrix A = empty_matrix(Type::boolean, 3000, 3000);
  const Vector u = empty_vector(Type::boolean, 3000);
  const Vector mask = empty_vector(Type::boolean, 3000);
  const Vector w = empty_vector(Type::boolean, 3000);
  for (Index i = 0; i < 12; ++i) must(GrB_Vector_setElement_BOOL(mask, true, i));
  must(GrB_Vector_setElement_FP64(w, 1, 3));
  must(GrB_Vector_setElement_FP64(w, 1, 200));

  must(GrB_vxm(w, mask, nullptr, GrB_LOR_LAND_SEMIRING_BOOL, u, A, nullptr));
  EXPECT_TRUE(same_entries(extract_tuples(w, Type::boolean), {{200, 0, whole(Type::boolean, 1)}}));
}

// A(i,i+1) = i + 1
Matrix path_matrix(Index n) {
  model::Entries tuples;
  for (Index i = 0; i + 1 < n; ++i) tuples.push_back(entry(i, i + 1, i + 1));

  Matrix A = empty_matrix(Type::int64, n, n);
  must(build(A, Type::int64, tuples, nullptr));
  must(GrB_Matrix_wait(A, GrB_MATERIALIZE));
  return A;
}

TEST_F(Stalls, AlternatingWritesAndReadsSeldomMerge) {
  const Matrix A = path_matrix(500'000);

  for (int64_t k = 1; k <= 50'000; ++k) {
    const Index i = 7919 * k % 499'999;
    double written = 0;
    double old = 0;
    must(GrB_Matrix_setElement_INT64(A, -k, i, i));
    must(GrB_Matrix_extractElement_FP64(&written, A, i, i));
    must(GrB_Matrix_extractElement_FP64(&old, A, i, i + 1));
    ASSERT_EQ(written, -k);
    ASSERT_EQ(old, i + 1);
    ASSERT_LE(counter("merges"), 20U);
  }

  EXPECT_EQ(nvals(A), 549'999U);
  must(GrB_Matrix_wait(A, GrB_MATERIALIZE));
  EXPECT_GE(counter("merges"), 1U);
}

TEST_F(Stalls, AForkedChildKeepsWorking) {
  constexpr int64_t expected = 499'999'500'000;
  force({{"threads", "3"}});
  const Matrix A = path_matrix(1'000'000);
  const auto sum = [&] {
    int64_t total = 0;
    GrB_Matrix_reduce_INT64(&total, nullptr, GrB_PLUS_MONOID_INT64, A, nullptr);
    return total;
  };

  const Counters since;
  EXPECT_EQ(sum(), expected);
  EXPECT_GT(since["parallel_regions"], 0U);

  const pid_t child = fork();
  ASSERT_NE(child, -1);
  if (child == 0) {
    alarm(120);  // so that a deadlocked child does not outlive the test
    _exit(sum() == expected ? 0 : 1);
  }

  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0);
  EXPECT_EQ(sum(), expected);
}

}  // namespace
}  // namespace support
