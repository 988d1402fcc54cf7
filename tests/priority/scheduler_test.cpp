// How much work the priority scheduler does, on graphs that are large enough for it to adapt.

#include <algorithm>
#include <queue>

#include "support/heap.hpp"
#include "support/plain.hpp"
#include "support/random.hpp"

namespace support::plain {
namespace {

constexpr Index side = 150;

// The same pattern, with weights that are drawn for each entry.
Matrix weighted(const char* recipe, const std::function<double(Index i)>& weight) {
  Matrix pattern;
  must(tessera_generate(pattern.place(), recipe, 1));
  Tuples edges = tuples_of(pattern);
  for (Tuple& edge : edges) edge.x = weight(edge.i);

  Index n = 0;
  must(GrB_Matrix_nrows(&n, pattern));
  Matrix A = matrix_of(GrB_INT64, n, n);
  build_from(A, edges);
  return A;
}

Tuples dijkstra(GrB_Matrix A, Index source) {
  const Tuples edges = tuples_of(A);
  std::map<Index, double> distances;
  std::priority_queue<std::pair<double, Index>> nearest;

  for (nearest.emplace(0, source); !nearest.empty();) {
    const auto [negated, v] = nearest.top();
    nearest.pop();
    if (!distances.emplace(v, -negated).second) continue;

    auto edge = std::ranges::lower_bound(edges, v, {}, &Tuple::i);
    for (; edge != edges.end() && edge->i == v; ++edge) nearest.emplace(negated - edge->x, edge->j);
  }

  Tuples listed;
  for (const auto& [v, distance] : distances) listed.push_back({v, 0, distance});
  return listed;
}

Vector distances_from(GrB_Matrix A, Index source, Index target = TESSERA_NO_TARGET,
                      GrB_Vector heuristic = nullptr) {
  Index n = 0;
  must(GrB_Matrix_nrows(&n, A));
  Vector w = vector_of(GrB_INT64, n, {{source, 0}});
  must(tessera_fixed_point(w, GrB_MIN_PLUS_SEMIRING_INT64, A, target, heuristic, nullptr));
  return w;
}

class Scheduler : public Metered {
 protected:
  Matrix roads(Index heaviest) {
    return weighted("road:150", [&](Index) { return 1 + random.below(heaviest); });
  }

  // Gives the counters' values.
  static std::map<std::string, uint64_t> work_of(GrB_Matrix A, Index source, const char* factor) {
    force({{"merge_factor", factor}, {"threads", "1"}});
    const Counters counters;
    EXPECT_EQ(tuples_of(distances_from(A, source)), dijkstra(A, source));

    std::map<std::string, uint64_t> work;
    for (const char* name : {"visited_edges", "priority_levels", "level_merges", "level_unmerges"})
      work[name] = counters[name];
    return work;
  }

  static constexpr Index middle = side * side / 2 + side / 2;
  Random random{1};
};

TEST_F(Scheduler, AFixedFactorTradesLevelsForWastedVisits) {
  const Matrix A = roads(1'000'000);
  auto narrow = work_of(A, middle, "1");
  auto wide = work_of(A, middle, "1073741824");

  EXPECT_LE(narrow["visited_edges"], count_of(A));
  EXPECT_GT(narrow["priority_levels"], side * side / 2);
  EXPECT_GT(wide["visited_edges"], 2 * count_of(A));
  EXPECT_EQ(wide["priority_levels"], 1U);
  EXPECT_EQ(narrow["level_merges"] + wide["level_unmerges"], 0U);
}

TEST_F(Scheduler, LeftAloneItHasFewLevelsAndWastesLittle) {
  for (const Index heaviest : {8, 1000, 1'000'000}) {
    const Matrix A = roads(heaviest);
    auto work = work_of(A, middle, "auto");
    EXPECT_LT(work["visited_edges"], count_of(A) * 5 / 4);
    EXPECT_LT(work["priority_levels"], 4 * side);
  }
}

// In these two, the weights around the source are not those that are typical of the graph.
TEST_F(Scheduler, LevelsThatAreNearlyEmptyAreMerged) {
  const Matrix A = weighted(
      "road:150", [&](Index i) { return 1 + random.below(i < side * side / 3 ? 1'000'000 : 8); });

  auto work = work_of(A, side + 5, "auto");
  EXPECT_GT(work["level_merges"], 0U);
  EXPECT_LT(work["priority_levels"], work_of(A, side + 5, "2")["priority_levels"] / 4);
}

TEST_F(Scheduler, LevelsThatWasteVisitsAreUnmerged) {
  const Matrix A = weighted(
      "road:150", [&](Index i) { return 1 + random.below(i < side * side / 3 ? 100 : 1'000'000); });

  auto work = work_of(A, side + 5, "auto");
  EXPECT_GT(work["level_unmerges"], 0U);
  EXPECT_LT(work["visited_edges"], work_of(A, side + 5, "131072")["visited_edges"]);
}

TEST_F(Scheduler, ThreadsThatShareTheWorkGetTheSameDistances) {
  force({{"parallel", "always"}, {"threads", "4"}});
  for (const char* recipe : {"road:150", "rmat:12"}) {
    const Matrix A = weighted(recipe, [&](Index) { return random.below(1000); });
    const Index source = tuples_of(A)[count_of(A) / 2].i;
    const Tuples expected = dijkstra(A, source);

    for (int run = 0; run < 5; ++run) ASSERT_EQ(tuples_of(distances_from(A, source)), expected);
  }
}

// Whether another thread wakes in time to take a chunk is up to the system, so this tries often.
TEST_F(Scheduler, AnIdleThreadStealsChunks) {
  force({{"parallel", "always"}, {"threads", "4"}});
  const Matrix A = roads(8);
  const Tuples expected = dijkstra(A, middle);

  for (int run = 0; counter("stolen_chunks") == 0 && run < 5000; ++run)
    ASSERT_EQ(tuples_of(distances_from(A, middle)), expected);
  EXPECT_GT(counter("stolen_chunks"), 0U);
}

TEST_F(Scheduler, ATargetSavesWorkAndAHeuristicMore) {
  force({{"threads", "1"}});
  const Matrix A = weighted("road:150", [](Index) { return 10; });
  const Index target = middle + 30;
  const Vector remaining = distances_from(A, target);
  const auto expected = element_of(remaining, middle);
  ASSERT_TRUE(expected);

  const Counters plain;
  EXPECT_EQ(element_of(distances_from(A, middle, target), target), expected);
  const uint64_t unled = plain["visited_edges"];
  EXPECT_LT(unled, count_of(A) / 4);

  const Counters led;
  EXPECT_EQ(element_of(distances_from(A, middle, target, remaining), target), expected);
  EXPECT_LT(led["visited_edges"], unled / 4);
}

TEST_F(Scheduler, PrioritiesThatAreAllDifferentNeedLittleMemory) {
  const Index n = 50'000;
  Tuples star;
  for (Index v = 1; v < n; ++v)
    star.push_back({0, v, static_cast<double>(random.below(1LL << 40))});
  const Matrix A = matrix_of(GrB_INT64, n, n);
  build_from(A, star);

  force({{"merge_factor", "1"}, {"threads", "1"}});
  const heap::Meter meter;
  EXPECT_EQ(count_of(distances_from(A, 0)), n);
  EXPECT_LT(meter.peak(), 64 * n);
}

}  // namespace
}  // namespace support::plain
