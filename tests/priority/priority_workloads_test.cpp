// Residual PageRank against the power method, and the spanning forest against Kruskal's.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/plain.hpp"
#include "support/refusals.hpp"
#include "support/scenario.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

const std::vector<Knob> schedules = {
    {"merge_factor", {"auto", "1", "4096"}}, {"threads", {"1", "3"}}, {"parallel", {"always"}}};

std::vector<double> power_method(const model::Matrix& A, double damping) {
  const auto n = static_cast<double>(A.nrows());
  const model::Entries links = A.entries();
  std::vector<double> degrees(A.nrows());
  for (const auto& link : links) ++degrees[link.i];

  std::vector<double> ranks(A.nrows(), 1 / n);
  for (int step = 0; step < 250; ++step) {
    std::vector<double> next(A.nrows());
    for (const auto& link : links) next[link.j] += damping * ranks[link.i] / degrees[link.i];

    const double left_over = 1 - std::accumulate(next.begin(), next.end(), 0.0);
    for (Index v = 0; v < A.nrows(); ++v) ranks[v] = next[v] + left_over / n;
  }
  return ranks;
}

double total_error(GrB_Vector ranks, const std::vector<double>& expected) {
  EXPECT_EQ(count_of(ranks), expected.size());
  double error = 0;
  for (const Tuple& rank : tuples_of(ranks)) error += std::abs(rank.x - expected[rank.i]);
  return error;
}

using ResidualPageRank = Library;

TEST_F(ResidualPageRank, TheErrorsStayWithinTheTolerance) {
  Random random(1);
  for (const model::Matrix& A :
       {random.matrix(Type::fc32, 200, 200, 0.008), random.graph(Type::int8, 300, 4, 150),
        random.matrix(Type::fp64, 20, 20, 1), random.matrix(Type::boolean, 7, 7, 0)}) {
    for (const Settings& settings : combinations(schedules)) {
      force(settings);
      const double damping = random.one_of({0.0, 0.5, 0.85});
      const double tolerance = random.one_of({1e-2, 1e-6, 1e-12});
      const bool transposed = random.chance(0.5);

      const Vector ranks = vector_of(GrB_FP64, A.nrows(), {{0, 99}});
      must(tessera_pagerank(ranks, make_matrix(stored_form(A, transposed), random.layout()),
                            damping, tolerance, transposed ? GrB_DESC_T1 : nullptr));
      EXPECT_LE(total_error(ranks, power_method(A, damping)), tolerance) << describe(settings);
      EXPECT_NEAR(total_of(ranks), 1, 1e-13);
    }
  }
}

TEST_F(ResidualPageRank, ALooserToleranceTakesLessWork) {
  Random random(2);
  const model::Matrix links = random.graph(Type::boolean, 300, 4, 150);
  const Matrix A = make_matrix(links);
  const Vector ranks = vector_of(GrB_FP32, 300);

  const auto work_for = [&](double tolerance) {
    const Counters counters;
    must(tessera_pagerank(ranks, A, 0.85, tolerance, nullptr));
    EXPECT_LE(total_error(ranks, power_method(links, 0.85)), tolerance + 1e-7);
    return counters["visited_edges"];
  };
  EXPECT_LT(3 * work_for(1e-2), work_for(1e-300));
}

TEST_F(ResidualPageRank, UnsuitableArgumentsAreRefused) {
  const Matrix A = path(3);
  const Vector ranks = vector_of(GrB_FP64, 3, {{1, 5}});

  for (const double damping : {-0.1, 1.0, std::nan("")})
    expect_refusal(GrB_INVALID_VALUE, tessera_pagerank(ranks, A, damping, 1e-6, nullptr), {"damp"});
  for (const double tolerance : {0.0, -1.0, std::nan("")})
    expect_refusal(GrB_INVALID_VALUE, tessera_pagerank(ranks, A, 0.5, tolerance, nullptr), {"tol"});

  const auto rank = [](GrB_Vector ranks, GrB_Matrix A) {
    return tessera_pagerank(ranks, A, 0.85, 1e-6, nullptr);
  };
  expect_refusal(GrB_DOMAIN_MISMATCH, rank(vector_of(GrB_INT32, 3), A), {"GrB_INT32"});
  expect_refusal(GrB_DIMENSION_MISMATCH, rank(ranks, path(4)), {});
  expect_refusal(GrB_OUT_OF_MEMORY,
                 rank(vector_of(GrB_FP64, largest_dimension),
                      matrix_of(GrB_BOOL, largest_dimension, largest_dimension, {{0, 1, 1}})),
                 {"vertices"});
  expect_null(rank(nullptr, A));
  expect_null(rank(ranks, nullptr));
  EXPECT_TRUE(has(ranks, {{1, 5}}));
}

model::Matrix kruskal(const model::Matrix& A) {
  model::Entries edges = A.entries();
  for (model::Entry& edge : edges) {
    if (edge.i < edge.j) std::swap(edge.i, edge.j);
  }
  std::ranges::sort(edges, [](const model::Entry& a, const model::Entry& b) {
    if (!equal(a.value, b.value)) return less(a.value, b.value);
    return std::pair(a.j, a.i) < std::pair(b.j, b.i);
  });

  std::vector<Index> trees(A.nrows());
  std::iota(trees.begin(), trees.end(), 0);
  model::Matrix forest(A.type(), A.nrows(), A.ncols());
  for (const auto& [i, j, weight] : edges) {
    if (trees[i] == trees[j]) continue;
    forest.set(i, j, weight);
    std::ranges::replace(trees, Index{trees[i]}, Index{trees[j]});
  }
  return forest;
}

void expect_forest(const model::Matrix& A, Layout layout, Layout forest_layout) {
  const model::Matrix expected = kruskal(A);
  const Matrix graph = make_matrix(A, layout);

  for (const Settings& settings : combinations(schedules)) {
    force(settings);
    const Matrix F = make_matrix(A, forest_layout);
    must(tessera_spanning_forest(F, graph));
    ASSERT_TRUE(holds(F, expected, forest_layout)) << describe(settings);
  }
}

using SpanningForest = Library;

TEST_F(SpanningForest, EachTypeGivesKruskalsForestWithItsTies) {
  Random random(1);
  for (int code = 0; code <= static_cast<int>(Type::fp64); ++code) {
    const auto type = static_cast<Type>(code);
    SCOPED_TRACE(model::name_of(type));

    for (const Values values : {Values::exact, Values::iso, Values::extreme}) {
      const auto A = random.matrix(type, 50, 50, random.one_of({0.0, 0.02, 0.1, 1.0}), values);
      const Index stride = random.one_of({Index{1}, huge_stride});
      expect_forest(select({model::IndexOp::valuege, type}, A, lowest(type)), random.layout(stride),
                    random.layout(stride));
    }
  }
}

TEST_F(SpanningForest, TreesThatGrowOnSeveralThreadsGiveTheSameForest) {
  Random random(2);
  expect_forest(random.graph(Type::int32, 2000, 4, 200), {}, {});
}

TEST_F(SpanningForest, TheGraphMayBeTheOutput) {
  const Matrix A = matrix_of(GrB_FP64, 3, 3, {{0, 1, 5}, {1, 0, 2}, {1, 2, 3}, {0, 2, 4}});
  must(tessera_spanning_forest(A, A));
  EXPECT_TRUE(has(A, {{1, 0, 2}, {2, 1, 3}}));
}

TEST_F(SpanningForest, UnsuitableArgumentsAreRefused) {
  const Matrix F = matrix_of(GrB_FP64, 2, 2, {{0, 0, 7}});
  const auto span = [&](GrB_Matrix A) { return tessera_spanning_forest(F, A); };

  expect_refusal(GrB_INVALID_VALUE, span(matrix_of(GrB_FP64, 2, 2, {{0, 1, NAN}})), {"NaN"});
  expect_refusal(GrB_DOMAIN_MISMATCH, span(matrix_of(GxB_FC32, 2, 2)), {"real"});
  expect_refusal(GrB_DIMENSION_MISMATCH, span(matrix_of(GrB_FP64, 2, 3)), {"square"});
  expect_refusal(GrB_DIMENSION_MISMATCH, span(path(3)), {});
  expect_null(span(nullptr));
  expect_null(tessera_spanning_forest(nullptr, F));
  EXPECT_TRUE(has(F, {{0, 0, 7}}));
}

using OutOfMemoryInTheScheduler = MeteredInEachMode;
INSTANTIATE_TEST_SUITE_P(, OutOfMemoryInTheScheduler, shortage_modes(), parameter_name);

TEST_P(OutOfMemoryInTheScheduler, FixedPoint) {
  for (const Index n : {Index{4}, largest_dimension}) {
    fail_each_allocation([&](Shortage& shortage) {
      const Matrix A = matrix_of(GrB_INT8, n, n, {{0, 1, 2}, {1, 3, 4}}, {.by_column = true});
      const Vector w = vector_of(GrB_INT16, n, {{0, 0}});
      const Vector estimates = vector_of(GrB_FP32, n, {{1, 3}});

      shortage.survive(
          [&] {
            return tessera_fixed_point(w, GrB_MIN_PLUS_SEMIRING_INT16, A, 3, estimates, nullptr);
          },
          [&] {
            EXPECT_TRUE(has(w, {{0, 0}}));
          });
      EXPECT_TRUE(has(w, {{0, 0}, {1, 2}, {3, 6}}));
    });
  }
}

TEST_P(OutOfMemoryInTheScheduler, PageRankAndSpanningForest) {
  fail_each_allocation([&](Shortage& shortage) {
    const Matrix A = matrix_of(GrB_INT8, 3, 3, {{0, 1, 2}, {1, 2, 4}, {2, 0, 3}});
    const Vector ranks = vector_of(GrB_FP32, 3);
    shortage.survive([&] { return tessera_pagerank(ranks, A, 0.5, 1e-4, nullptr); });
    EXPECT_LT(total_error(ranks, {1.0 / 3, 1.0 / 3, 1.0 / 3}), 1e-4);

    shortage.survive([&] { return tessera_spanning_forest(A, A); },
                     [&] { EXPECT_EQ(count_of(A), 3U); });
    EXPECT_TRUE(has(A, {{1, 0, 2}, {2, 0, 3}}));
  });
}

}  // namespace
}  // namespace support::plain
