#include "mpi/twin.hpp"

namespace twin {
namespace {

using Cores = Distributed;

int32_t threads() {
  int32_t count = 0;
  support::must(GrB_Global_get_INT32(GrB_GLOBAL, &count, GxB_NTHREADS));
  return count;
}

TEST_F(Cores, ALoneRankKeepsAllItsThreads) {
  if (rank_count() > 1) GTEST_SKIP() << "the ranks share the cores";

  const int32_t given = threads();
  support::force({{"threads", "0"}});
  EXPECT_EQ(given, threads());
}

}  // namespace
}  // namespace twin
