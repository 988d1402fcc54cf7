// What products with vectors choose by themselves, and what that costs, in counted work.

#include <queue>

#include "support/heap.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

using SpmvPlanner = Metered;

Matrix generated(const char* recipe) {
  Matrix A;
  must(tessera_generate(A.place(), recipe, 1));
  return A;
}

Index size_of(GrB_Matrix A) {
  Index n = 0;
  must(GrB_Matrix_nrows(&n, A));
  return n;
}

// With weights from 1 to 7, times `unit`.
Matrix weighted(GrB_Matrix pattern, double unit = 1) {
  Tuples tuples = tuples_of(pattern);
  for (Tuple& tuple : tuples) tuple.x = unit * static_cast<double>(1 + (3 * tuple.i + tuple.j) % 7);

  Matrix A = matrix_of(GrB_FP64, size_of(pattern), size_of(pattern));
  build_from(A, tuples);
  return A;
}

double sum_of_product(GrB_Matrix A, GrB_Vector x, GrB_Descriptor desc = nullptr) {
  const Vector y = vector_of(GrB_FP64, size_of(A));
  must(GrB_mxv(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, x, desc));
  return total_of(y);
}

double expected_sum(GrB_Matrix A, bool transposed = false) {
  double sum = 0;
  for (const Tuple& a : tuples_of(A)) sum += a.x * static_cast<double>(transposed ? a.i : a.j);
  return sum;
}

TEST_F(SpmvPlanner, AMatrixIsPackedOnceAndOnlyAfterReuse) {
  for (const bool transposed : {false, true}) {
    const Matrix A = weighted(generated("road:150"));
    const Vector x = ramp(size_of(A));
    const double expected = expected_sum(A, transposed);
    const Counters since;

    for (int product = 1; product <= 100; ++product) {
      ASSERT_EQ(sum_of_product(A, x, transposed ? GrB_DESC_T0 : nullptr), expected);
      ASSERT_TRUE(product > 4 || since["packs"] == 0);
    }
    EXPECT_EQ(since["packs"], 1U);
    EXPECT_GT(since["packed_products"], 20U);
    EXPECT_EQ(since["transposes"], 0U);
  }
}

TEST_F(SpmvPlanner, AMatrixThatKeepsChangingIsNeverPacked) {
  const Matrix A = weighted(generated("road:60"));
  const Vector x = ramp(size_of(A));
  const Tuple entry = tuples_of(A).back();

  for (int product = 0; product < 60; ++product) {
    must(GrB_Matrix_setElement_FP64(A, product, entry.i, entry.j));
    ASSERT_EQ(sum_of_product(A, x), expected_sum(A));
  }
  EXPECT_EQ(counter("packs"), 0U);
}

TEST_F(SpmvPlanner, APackDiesWhenItsMatrixChangesInPlace) {
  force({{"pack", "always"}});
  const Matrix A = weighted(generated("road:60"));
  const Vector x = ramp(size_of(A));
  const Tuple entry = tuples_of(A).back();
  ASSERT_EQ(sum_of_product(A, x), expected_sum(A));

  must(GrB_Matrix_setElement_FP64(A, 1000.5, entry.i, entry.j));
  EXPECT_EQ(sum_of_product(A, x), expected_sum(A));
  must(GrB_Matrix_apply(A, nullptr, nullptr, GrB_AINV_FP64, A, nullptr));
  EXPECT_EQ(sum_of_product(A, x), expected_sum(A));
  EXPECT_EQ(counter("packs"), 3U);
}

TEST_F(SpmvPlanner, APackTakesAFewBytesAnEntry) {
  force({{"format", "sell_sigma"}});
  const Matrix pattern = generated("mesh:12");

  // Small whole numbers become bytes, and values that need all their bits are not copied.
  for (const auto& [unit, most_bytes] : {std::pair(1.0, 3.5), std::pair(0.1, 2.5)}) {
    const Matrix A = weighted(pattern, unit);
    const Vector x = ramp(size_of(A));
    finish(x);

    const heap::Meter meter;
    sum_of_product(A, x);
    EXPECT_GT(meter.held(), 2.0 * count_of(A));
    EXPECT_LT(meter.held(), most_bytes * count_of(A));
  }
}

Vector levels_from(GrB_Matrix A, Index source) {
  const Index n = size_of(A);
  Vector levels = vector_of(GrB_INT32, n);
  const Vector frontier = vector_of(GrB_BOOL, n, {{source, 1}});

  for (int32_t level = 1; count_of(frontier) > 0; ++level) {
    must(GrB_Vector_assign_INT32(levels, frontier, nullptr, level, GrB_ALL, n, nullptr));
    must(GrB_vxm(frontier, levels, nullptr, GrB_LOR_LAND_SEMIRING_BOOL, frontier, A, GrB_DESC_RC));
  }
  return levels;
}

// Dijkstra's algorithm, with the source at distance 1.
Items distances_by_hand(GrB_Matrix A, Index source) {
  std::vector<Tuples> rows(size_of(A));
  for (const Tuple& tuple : tuples_of(A)) rows[tuple.i].push_back(tuple);

  std::vector<double> distances(rows.size());
  std::priority_queue<std::pair<double, Index>> nearest;
  for (nearest.emplace(-1, source); !nearest.empty();) {
    const auto [negated, i] = nearest.top();
    nearest.pop();
    if (distances[i] > 0) continue;

    distances[i] = -negated;
    for (const Tuple& edge : rows[i]) nearest.emplace(negated - edge.x, edge.j);
  }

  Items reached;
  for (Index i = 0; i < rows.size(); ++i) {
    if (distances[i] > 0) reached.push_back({i, distances[i]});
  }
  return reached;
}

TEST_F(SpmvPlanner, APlainSearchLearnsToPull) {
  for (const bool is_symmetric : {true, false}) {
    const Matrix A = generated("rmat:13");
    const Index source = tuples_of(A)[count_of(A) / 2].i;
    if (!is_symmetric)
      must(GrB_Matrix_select_INT64(A, nullptr, nullptr, GrB_TRIL, A, 4000, nullptr));
    const Items expected = distances_by_hand(A, source);
    const Counters since;

    ASSERT_TRUE(has(levels_from(A, source), expected));
    EXPECT_EQ(since["pulls"] + since["transposes"] + since["symmetry_checks"], 0U);

    for (int search = 0; search < 100; ++search) levels_from(A, source);
    const Counters last;
    ASSERT_TRUE(has(levels_from(A, source), expected));
    EXPECT_EQ(since["transposes"], is_symmetric ? 0U : 1U);
    EXPECT_GT(last["pulls"], 0U);
    EXPECT_GT(last["pushes"], 0U);
    EXPECT_LT(last["vector_terms"], count_of(A) / 3);
  }
}

TEST_F(SpmvPlanner, ASearchAlongAPathIsLinear) {
  constexpr Index n = 60'000;
  for (const bool by_column : {false, true}) {
    const Matrix A = path(n, {.by_column = by_column});
    const Counters since;
    const heap::Meter meter;
    const Vector levels = levels_from(A, 0);

    EXPECT_EQ(total_of(levels), n * (n + 1) / 2);
    EXPECT_LT(since["vector_terms"], 20 * n);
    EXPECT_LT(since["merges"], 20U);
    EXPECT_LT(meter.allocated(), n * (n / 4));
  }
}

// The comparison stays pending, and must not keep the distances from being changed in place.
TEST_F(SpmvPlanner, AFrontierBellmanFordWritesInPlace) {
  const Matrix A = weighted(generated("road:200"));
  const Index n = size_of(A);
  const Index source = tuples_of(A)[count_of(A) / 2].i;
  const Vector d = vector_of(GrB_FP64, n);
  const Vector f = vector_of(GrB_FP64, n, {{source, 1}});
  const Vector t = vector_of(GrB_FP64, n);
  const Vector no_better = vector_of(GrB_BOOL, n);

  uint64_t rounds = 0;
  for (; count_of(f) > 0; ++rounds) {
    must(GrB_Vector_assign(d, nullptr, GrB_MIN_FP64, f, GrB_ALL, n, nullptr));
    must(GrB_vxm(t, nullptr, nullptr, GrB_MIN_PLUS_SEMIRING_FP64, f, A, nullptr));
    must(GrB_Vector_eWiseMult_BinaryOp(no_better, nullptr, nullptr, GrB_GE_FP64, t, d, nullptr));
    must(GrB_Vector_assign(f, no_better, nullptr, t, GrB_ALL, n, GrB_DESC_RC));
  }

  EXPECT_TRUE(has(d, distances_by_hand(A, source)));
  EXPECT_GT(counter("patches"), rounds * 3 / 4);
  EXPECT_LT(counter("merges"), 5U);
}

TEST_F(SpmvPlanner, ASmallProductIsAccumulatedWithoutAPassOverTheOutput) {
  constexpr Index n = 200'000;
  const Matrix A = path(n);
  const Vector w = ramp(n);
  finish(w);

  const heap::Meter meter;
  for (Index i = 0; i < 10; ++i) {
    const Vector u = vector_of(GrB_FP64, n, {{i, 1}});
    must(GrB_vxm(w, nullptr, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64, u, A, nullptr));
    EXPECT_EQ(element_of(w, i + 1), 2 * (i + 1));
  }
  EXPECT_EQ(counter("patches"), 10U);
  EXPECT_LT(meter.allocated(), n);
}

TEST_F(SpmvPlanner, AHugeIsoVectorIsNotExpanded) {
  constexpr Index n = Index{1} << 30;
  const Matrix A = matrix_of(GrB_FP64, 2, n, {{0, 5, 2}, {1, 7, 3}, {1, n - 1, 4}}, {GxB_SPARSE});
  const Vector y = vector_of(GrB_FP64, 2);

  const heap::Meter meter;
  must(GrB_mxv(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, filled_vector(GrB_FP64, n, 10),
               nullptr));
  EXPECT_TRUE(has(y, {{0, 20}, {1, 70}}));
  EXPECT_LT(meter.peak(), 1 << 20);
}

TEST_F(SpmvPlanner, AnOutputThatIsAlsoTheVectorIsNotOverwritten) {
  constexpr Index n = 3000;
  const Matrix A = band(n, 2);
  const Vector x = ramp(n);
  finish(x);

  must(GrB_mxv(x, nullptr, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64, A, x, nullptr));
  EXPECT_EQ(element_of(x, n - 1), (n - 1) + 0 + 2 * 1);
  EXPECT_EQ(total_of(x), 4 * (n * (n - 1) / 2));
}

}  // namespace
}  // namespace support::plain
