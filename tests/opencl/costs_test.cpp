// What moves to a device and back, and how much work a step is there.

#include <numeric>
#include <thread>

#include "opencl/on_device.hpp"
#include "support/random.hpp"

namespace support {
namespace {

using DeviceCosts = OnDevice;

Matrix path(Index n) {
  std::vector<Index> vertices(n);
  std::iota(vertices.begin(), vertices.end(), 0);
  const std::vector<int64_t> ones(n, 1);

  Matrix A = empty_matrix(Type::int64, n, n);
  must(
      GrB_Matrix_build_INT64(A, vertices.data(), vertices.data() + 1, ones.data(), n - 1, nullptr));
  return A;
}

// The work-items of the late steps of a search along a path.
uint64_t items_in_small_steps(Index n) {
  const Matrix A = path(n);
  const Vector levels = empty_vector(Type::int64, n);
  const Vector frontier = empty_vector(Type::int64, n);
  for (Index k = n / 2; k < n; ++k) must(GrB_Vector_setElement_INT64(levels, -1, k));
  must(GrB_Vector_setElement_INT64(frontier, 1, 0));

  const auto step = [&](int64_t level) {
    must(GrB_Vector_assign_INT64(levels, frontier, nullptr, level, GrB_ALL, n, GrB_DESC_S));
    must(GrB_vxm(frontier, levels, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, frontier, A,
                 GrB_DESC_RSC));
    EXPECT_EQ(nvals(frontier), 1U);
  };
  const auto counts = [] {
    return std::array{counter("device_items"), counter("device_patches"),
                      counter("device_uploads") + counter("device_downloads")};
  };

  for (int64_t level = 0; level < 3; ++level) step(level);
  const auto before = counts();
  for (int64_t level = 3; level < 13; ++level) step(level);
  const auto after = counts();

  EXPECT_EQ(after[1] - before[1], 10U);
  EXPECT_EQ(after[2], before[2]);
  EXPECT_EQ(extract_element(levels, Type::int64, {12, 0})->bits, 12U);
  return after[0] - before[0];
}

TEST_F(DeviceCosts, ASmallStepStaysThereAndCostsLittleHoweverLargeTheGraph) {
  EXPECT_LT(items_in_small_steps(200'000), 2 * items_in_small_steps(2'000));
}

TEST_F(DeviceCosts, AVectorThatIsSharedIsNotChangedInPlace) {
  const Vector v = empty_vector(Type::int64, 100);
  const Vector one = empty_vector(Type::int64, 100);
  must(GrB_Vector_setElement_INT64(v, 5, 0));
  must(GrB_Vector_setElement_INT64(one, 1, 7));
  must(GrB_Vector_assign_INT64(v, one, nullptr, 1, GrB_ALL, 100, nullptr));

  Vector copy;
  const Vector assigned = empty_vector(Type::int64, 100);
  must(GrB_Vector_assign(assigned, nullptr, nullptr, v, GrB_ALL, 100, nullptr));
  must(GrB_Vector_wait(assigned, GrB_MATERIALIZE));
  must(GrB_Vector_assign_INT64(v, one, nullptr, 2, GrB_ALL, 100, nullptr));
  must(GrB_Vector_dup(copy.place(), v));
  must(GrB_Vector_assign_INT64(v, one, nullptr, 3, GrB_ALL, 100, nullptr));

  EXPECT_EQ(extract_element(v, Type::int64, {7, 0})->bits, 3U);
  EXPECT_EQ(extract_element(copy, Type::int64, {7, 0})->bits, 2U);
  EXPECT_EQ(extract_element(assigned, Type::int64, {7, 0})->bits, 1U);
}

TEST_F(DeviceCosts, ThreadsMayShareAMatrixThatIsThere) {
  const Index n = 500;
  const Matrix A = empty_matrix(Type::int64, n, n);
  must(GrB_transpose(A, nullptr, nullptr, path(n), nullptr));

  const auto walk = [&](Index start) {
    const Vector v = empty_vector(Type::int64, n);
    must(GrB_Vector_setElement_INT64(v, 7, start));
    for (int step = 0; step < 40; ++step) {
      must(GrB_vxm(v, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, v, A, nullptr));
      if (step == 20 && start == 100) extract_tuples(A, Type::int64);
    }
    EXPECT_EQ(extract_element(v, Type::int64, {start - 40, 0}).value().bits, 7U);
  };

  std::vector<std::jthread> threads;
  for (const Index start : {100, 200, 300}) threads.emplace_back(walk, start);
  threads.clear();
  EXPECT_EQ(counter("device_operations"), 121U);
}

// Gives the products of a graph with hubs: masked, by a dense matrix, and by a vector.
std::vector<model::Entries> products_with_hubs() {
  Random random(1);
  const Index n = 700;
  const Matrix A = make_matrix(random.graph(Type::int64, n, 6, 650));
  const Matrix X = make_matrix(random.matrix(Type::int64, n, 3, 1));
  const Matrix x = make_matrix(random.matrix(Type::int64, 1, n, 0.95));

  std::vector<model::Entries> results;
  const auto multiply = [&](Index nrows, Index ncols, GrB_Matrix M, GrB_Matrix left,
                            GrB_Matrix right) {
    const Matrix C = empty_matrix(Type::int64, nrows, ncols);
    must(GrB_mxm(C, M, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, left, right, nullptr));
    results.push_back(extract_tuples(C, Type::int64));
  };

  multiply(n, n, A, A, A);
  multiply(n, 3, nullptr, A, X);
  for (const char* direction : {"push", "pull"}) {
    force({{"direction", direction}});
    multiply(1, n, nullptr, x, A);
  }
  return results;
}

TEST_F(DeviceCosts, OnTwoDevicesOneValueAtEveryPlaceTakesNoRoom) {
  const Index n = 40'000;
  const Matrix sevens = empty_matrix(Type::int64, n, n);
  must(GrB_Matrix_assign_INT64(sevens, nullptr, nullptr, 7, GrB_ALL, n, GrB_ALL, n, nullptr));
  force({{"device_bytes", "20000000"}});

  const Matrix C = empty_matrix(Type::int64, n, n);
  must(GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, GrB_MINUS_INT64, path(n), sevens,
                                     GrB_DESC_T1));
  EXPECT_EQ(sum_of(C, {Op::plus, Type::int64}).bits, -6 * (n - 1));
  EXPECT_EQ(extract_element(sevens, Type::int64, {n - 1, 5}).value().bits, 7U);
  EXPECT_EQ(counter("device_fallbacks"), 0U);
}

TEST_F(DeviceCosts, OnTwoDevicesAHubIsSharedByManyWorkItems) {
  ASSERT_EQ(device_count(), 2U);
  force({{"offload", "never"}});
  const std::vector<model::Entries> expected = products_with_hubs();

  for (const char* split : {"never", "always"}) {
    force({{"offload", "always"}, {"split", split}});
    const std::vector<model::Entries> actual = products_with_hubs();
    for (size_t k = 0; k < expected.size(); ++k)
      EXPECT_TRUE(same_entries(actual[k], expected[k])) << k;
    EXPECT_EQ(counter("device_splits") > 0, split == std::string("always"));
  }
  EXPECT_GT(counter("device_shared_sums"), 0U);
  EXPECT_EQ(counter("device_fallbacks"), 0U);
}

}  // namespace
}  // namespace support
