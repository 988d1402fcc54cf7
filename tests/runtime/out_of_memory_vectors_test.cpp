// Any allocation may fail in a variant of the product with a vector, or around a write in place.

#include "support/plain.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

using OutOfMemoryWithVectors = MeteredInEachMode;
INSTANTIATE_TEST_SUITE_P(, OutOfMemoryWithVectors, shortage_modes(), parameter_name);

// w<m> += A u for a full w, which may be overwritten.
void accumulate(Shortage& shortage, bool by_column, const Items& u_items, const Items& expected) {
  const Matrix A = matrix_of(GrB_FP64, 3, 3, {}, {GxB_SPARSE, by_column});
  build_from(A, {{0, 1, 1}, {0, 2, 0.1}, {1, 0, 3}, {2, 1, 5}});
  const Vector u = vector_of(GrB_FP64, 3, u_items);
  const Vector w = ramp(3);
  const Vector m = vector_of(GrB_BOOL, 3, {{0, 1}, {2, 1}});
  for (GrB_Vector v : {GrB_Vector{u}, GrB_Vector{w}, GrB_Vector{m}}) finish(v);

  shortage.survive(
      [&] { return GrB_mxv(w, m, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64, A, u, nullptr); },
      [&] {
        EXPECT_TRUE(has(w, {{0, 0}, {1, 1}, {2, 2}}));
      });
  shortage.survive([&] { return GrB_Vector_wait(w, GrB_MATERIALIZE); });
  EXPECT_TRUE(has(w, expected));
}

void fail_each_allocation_in_product(const std::vector<Knob>& knobs, const Items& u,
                                     const Items& expected) {
  for (const Settings& settings : combinations(knobs)) {
    SCOPED_TRACE(describe(settings));
    force(settings);
    for (const bool by_column : {false, true}) {
      fail_each_allocation(
          [&](Shortage& shortage) { accumulate(shortage, by_column, u, expected); });
    }
  }
}

TEST_P(OutOfMemoryWithVectors, InEachFormat) {
  fail_each_allocation_in_product({{"format", {"csr", "sell_sigma", "lav"}}, {"segment", {"1"}}},
                                  {{0, 1}, {1, 2}, {2, 10}}, {{0, 3}, {1, 1}, {2, 12}});
  EXPECT_GT(counter("packed_products"), 0U);
}

TEST_P(OutOfMemoryWithVectors, InEachDirection) {
  fail_each_allocation_in_product(
      {{"direction", {"push", "pull"}}, {"push", {"dense", "hash", "sort"}}}, {{1, 2}},
      {{0, 2}, {1, 1}, {2, 12}});
  EXPECT_GT(counter("pulls") * counter("hashed_pushes"), 0U);
}

TEST_P(OutOfMemoryWithVectors, WhereAFrontierIsWrittenInPlace) {
  constexpr Index n = 300;
  fail_each_allocation([](Shortage& shortage) {
    const Vector w = ramp(n);
    const Vector u = vector_of(GrB_FP64, n, {{3, 1}, {200, 7}});
    finish(w);

    const auto add = [&] {
      return GrB_Vector_assign(w, nullptr, GrB_PLUS_FP64, u, GrB_ALL, n, nullptr);
    };
    shortage.survive(add, [&] { EXPECT_EQ(total_of(w), n * (n - 1) / 2); });
    EXPECT_EQ(total_of(w), n * (n - 1) / 2 + 8);
  });
  EXPECT_GT(counter("patches"), 0U);
}

}  // namespace
}  // namespace support::plain
