// A forked child keeps working, whatever the other threads of its parent were doing.

#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>

#include "support/plain.hpp"
#include "threads/together.hpp"

namespace support::plain {
namespace {

using Fork = Library;

testing::AssertionResult holds_in_child(const std::function<bool()>& claim) {
  const pid_t child = fork();
  if (child == -1) return testing::AssertionFailure() << "fork failed";

  if (child == 0) {
    alarm(60);  // so that a deadlocked child does not outlive the test
    try {
      // ThreadSanitizer ends a child that starts a thread.
      if (dlsym(RTLD_DEFAULT, "__tsan_init") != nullptr) force({{"parallel", "never"}});
      _exit(claim() ? 0 : 1);
    } catch (const std::exception&) {
      _exit(2);
    }
  }

  int status = -1;
  waitpid(child, &status, 0);
  if (status == 0) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "the child's status was " << status;
}

TEST_F(Fork, AChildSumsWhatItsParentsThreadsHaveSummed) {
  constexpr int64_t expected = 499'999'500'000;
  force({{"threads", "3"}});
  const Matrix A = path(1'000'000);
  const auto sum = [&] {
    int64_t total = 0;
    must(GrB_Matrix_reduce_INT64(&total, nullptr, GrB_PLUS_MONOID_INT64, A, nullptr));
    return total;
  };

  const Counters since;
  EXPECT_EQ(sum(), expected);
  EXPECT_GT(since["parallel_regions"], 0U);
  EXPECT_TRUE(holds_in_child([&] { return sum() == expected; }));
  EXPECT_EQ(sum(), expected);
}

constexpr Index n = 3000;

// The transposed square of a band of width 2 has 1, 4 and 4 in each column.
bool squares_the_band(GrB_Matrix A) {
  const Matrix C = matrix_of(GrB_FP64, n, n);
  must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, GrB_DESC_T0T1));
  return element_of(C, 3, 0) == 4 && total_of(C) == 9 * n;
}

TEST_F(Fork, AChildFinishesPendingWorkAndMayForkAgain) {
  force({{"threads", "3"}, {"parallel", "always"}});
  const Matrix A = band(n, 2);
  const Vector v = ramp(n);
  must(GrB_Vector_apply(v, nullptr, nullptr, GrB_AINV_FP64, v, nullptr));
  must(GrB_Matrix_removeElement(A, 0, 1));

  EXPECT_TRUE(holds_in_child([&] {
    must(GxB_Global_Option_set(GxB_NTHREADS, 1));
    must(GrB_Matrix_setElement_FP64(A, 1, 0, 1));
    return element_of(v, 7) == -7 && holds_in_child([&] { return squares_the_band(A); });
  }));
  EXPECT_EQ(element_of(v, 7), -7);
  EXPECT_EQ(element_of(A, 0, 1), std::nullopt);
}

// The other threads keep taking the shared matrix's lock, and that of the derived forms.
TEST_F(Fork, AChildWaitsForNoLockThatAnotherThreadHeld) {
  if (dlsym(RTLD_DEFAULT, "__asan_init") != nullptr)
    GTEST_SKIP() << "a child can inherit the lock of AddressSanitizer's own allocator";

  force({{"threads", "2"}, {"keep", "always"}, {"keep_bytes", "50000"}});
  const Matrix A = band(n, 2);
  std::atomic<bool> is_over = false;

  together([&](int thread) {
    if (thread == 0) {
      for (int round = 0; round < 20; ++round)
        EXPECT_TRUE(holds_in_child([&] { return squares_the_band(A); }));
      is_over = true;
    }

    while (!is_over) EXPECT_TRUE(thread == 1 ? squares_the_band(A) : element_of(A, 0, 2) == 2);
  });
}

}  // namespace
}  // namespace support::plain
