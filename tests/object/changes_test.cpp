// Random programs of writes, reads, growth and copies give what a plain map of entries gives.

#include "object/changing_graph.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

void run_programs(uint64_t programs, ChangingGraph::Scale scale, int steps) {
  for (uint64_t seed = 0; seed < programs && !testing::Test::HasFailure(); ++seed) {
    Random random(scale.entries + seed);
    ChangingGraph graph(random, scale,
                        [](const auto& call, const auto& /*check*/) { must(call()); });
    for (int step = 0; step < steps; ++step) graph.step();
    graph.check_all();
  }
}

using Changes = MeteredInEachMode;

INSTANTIATE_TEST_SUITE_P(, Changes, testing::Values("nonblocking", "blocking", "deferred_threads"),
                         parameter_name);

TEST_P(Changes, OfSmallMatricesAgreeWithTheModel) {
  run_programs(has_threads() ? 20 : 100, {.entries = 40, .burst = 12}, 40);
}

TEST_P(Changes, OfLargerOnesAgreeWithTheModel) {
  run_programs(has_threads() ? 6 : 24, {.entries = 5000, .burst = 300}, 50);
  EXPECT_GT(counter("patches"), 0U);
}

TEST_P(Changes, InLongBurstsAgreeWithTheModel) {
  run_programs(has_threads() ? 2 : 6, {.entries = 3000, .burst = 12'000}, 20);
}

TEST_P(Changes, ToPartOfARowKeepTheWritesThatWaitBesideIt) {
  constexpr Index n = 5000;
  for (const bool removes : {false, true}) {
    const Matrix A = band(n, 2);
    must(GrB_Matrix_setElement_FP64(A, 8, 100, 4000));
    must(removes ? GrB_Matrix_removeElement(A, 100, 101)
                 : GrB_Matrix_setElement_FP64(A, 9, 100, 101));

    const Index row = 100;
    const Index columns[] = {0, 49};
    must(GrB_Matrix_assign(A, nullptr, nullptr, matrix_of(GrB_FP64, 1, 50, {{0, 3, 7}}), &row, 1,
                           columns, GxB_RANGE, nullptr));

    EXPECT_EQ(element_of(A, 100, 101), removes ? std::nullopt : std::optional(9.0));
    EXPECT_EQ(total_of(A), 3.0 * n + 8 + 7 + (removes ? -1 : 8));
  }
}

using ChangesWithoutMemory = Metered;

TEST_F(ChangesWithoutMemory, LoseNothing) {
  for (uint64_t seed = 0; seed < 24; ++seed) {
    // Objects this small are patched only when forced, which rules out some short cuts.
    if (seed == 8) force({{"patch", "always"}});
    const bool has_runs = seed % 4 == 0;
    const auto program = [&](Shortage& shortage) {
      Random random(seed);
      ChangingGraph graph(
          random, {.entries = 60, .burst = has_runs ? Index{300} : 10},
          [&](const auto& call, const auto& check) { shortage.survive(call, check); });
      for (int step = 0; step < 8; ++step) graph.step();
      graph.check_all();
    };
    fail_each_allocation(seed % 3 == 0 ? heap::Refusal::once : heap::Refusal::for_good, program);
  }
}

}  // namespace
}  // namespace support::plain
