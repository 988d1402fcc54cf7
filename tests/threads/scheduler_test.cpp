// The priority scheduler's own threads, with callers that share a graph.

#include "support/plain.hpp"
#include "threads/together.hpp"

namespace support::plain {
namespace {

using SchedulerThreads = InEachMode;
RUN_IN_EACH_MODE(SchedulerThreads);

constexpr Index n = 3000;

// An edge of the band is as long as the way that it goes round the ring.
TEST_P(SchedulerThreads, ShareAGraphForShortestPaths) {
  const Matrix A = band(n, 100);
  together([&](int thread) {
    const Vector w = vector_of(GrB_FP64, n, {{Index(thread), 0}});
    must(tessera_fixed_point(w, GrB_MIN_PLUS_SEMIRING_FP64, A, TESSERA_NO_TARGET, nullptr,
                             thread % 2 ? GrB_DESC_T1 : nullptr));
    EXPECT_EQ(total_of(w), n * (n - 1) / 2);
  });
}

TEST_P(SchedulerThreads, ShareAGraphForRanksAndForests) {
  const Matrix A = band(n, 3);
  together([&](int /*thread*/) {
    const Vector ranks = vector_of(GrB_FP64, n);
    must(tessera_pagerank(ranks, A, 0.5, 1e-6, nullptr));
    EXPECT_NEAR(element_of(ranks, 7).value_or(0), 1.0 / n, 1e-6);

    const Matrix F = matrix_of(GrB_FP64, n, n);
    must(tessera_spanning_forest(F, A));
    EXPECT_EQ(total_of(F), n - 1);
  });
}

}  // namespace
}  // namespace support::plain
