// Products at the edges of the compact forms that they use: bytes, small counters and slabs.

#include <cmath>

#include "support/masked_product.hpp"

namespace support {
namespace {

using ProductEdges = OnEachIsa;
RUN_ON_EACH_ISA(ProductEdges);

// Whole values from 0 to 255, and `odd` in the last place.
model::Matrix bytes_and(Random& random, Type type, double odd) {
  auto A = random.matrix(type, 40, 40, 0.3);
  for (const auto& entry : A.entries()) {
    A.set(entry.i, entry.j, whole(type, random.one_of({0, 1, 2, 127, 128, 255})));
  }
  A.set(39, 39, model::number(type, odd));
  return A;
}

// A matrix of ones at every place, in the sparse layout.
Matrix ones(Index nrows, Index ncols) {
  Matrix A = empty_matrix(Type::int64, nrows, ncols);
  must(GrB_Matrix_set_INT32(A, GxB_SPARSE, GxB_SPARSITY_CONTROL));
  must(GrB_Matrix_assign_INT64(A, nullptr, nullptr, 1, GrB_ALL, nrows, GrB_ALL, ncols, nullptr));
  return A;
}

TEST_P(ProductEdges, ValuesAreReadAsBytesOnlyIfAllOfThemFit) {
  Random random(1);
  const std::tuple<Type, double, bool> cases[] = {
      {Type::fp64, 255, true},   {Type::fp32, 0, true},     {Type::int32, 255, true},
      {Type::int64, 200, true},  {Type::fp64, 256, false},  {Type::fp64, 0.5, false},
      {Type::fp64, -0.0, false}, {Type::fp64, NAN, false},  {Type::fp32, INFINITY, false},
      {Type::int32, -1, false},  {Type::int64, 256, false}, {Type::int64, 0x100000001, false}};

  for (const auto& [type, odd, fits] : cases) {
    SCOPED_TRACE(name_of(type) + " " + std::to_string(odd));
    const MaskedProduct problem({Op::plus, Op::times, type}, bytes_and(random, type, odd));

    for (const std::string narrow : {"never", "always"}) {
      const uint64_t before = counter("narrowed_products");
      problem.expect_right_for_all({{"narrow", {narrow}}, each_form, each_iteration});
      EXPECT_EQ(counter("narrowed_products") > before, fits && narrow == "always") << narrow;
    }
  }
}

TEST_P(ProductEdges, CountsEitherSideOfACountersWidthAreExact) {
  for (const Index terms : {255, 256, 65535, 65536}) {
    const Matrix M = ones(2, 3);
    const Matrix A = ones(2, terms);
    const Matrix B = ones(terms, 3);

    for (const std::string& form : each_form.values) {
      force({{"form", form}});
      Matrix C = empty_matrix(Type::int64, 2, 3);
      must(GrB_mxm(C, M, nullptr, GxB_PLUS_PAIR_INT64, A, B, GrB_DESC_S));

      uint64_t count = 0;
      must(GrB_Matrix_extractElement_UINT64(&count, C, 1, 2));
      EXPECT_EQ(count, terms) << form;
    }
  }
}

// Row i of A has i + 1 throughout, and B is all ones: over four million terms, so several slabs.
class ProductInSlabs : public Library {
 protected:
  static constexpr Index n = 170;

  static Matrix start() {
    force({{"method", "gustavson"}, {"fuse", "always"}});
    const Matrix B = ones(n, n);
    Matrix A = empty_matrix(Type::int64, n, n);
    must(GrB_Matrix_apply_IndexOp_INT64(A, nullptr, nullptr, GrB_ROWINDEX_INT64, B, 1, nullptr));
    must(GrB_Matrix_wait(A, GrB_MATERIALIZE));

    Matrix C = empty_matrix(Type::int64, n, n);
    must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, A, B, nullptr));
    return C;
  }

  static void expect_fused_in_slabs() {
    EXPECT_EQ(counter("products"), 0U);
    EXPECT_EQ(counter("fused"), 1U);
    EXPECT_GT(counter("row_products"), 1U);
  }
};

TEST_F(ProductInSlabs, TheSumCoversEverySlab) {
  uint64_t sum = 0;
  must(GrB_Matrix_reduce_UINT64(&sum, nullptr, GrB_PLUS_MONOID_UINT64, start(), nullptr));

  EXPECT_EQ(sum, n * n * (n * (n + 1) / 2));
  expect_fused_in_slabs();
}

TEST_F(ProductInSlabs, TheSumsOfColumnsCoverEverySlab) {
  Vector w = empty_vector(Type::int64, n);
  must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_PLUS_MONOID_INT64, start(), GrB_DESC_T0));

  model::Matrix expected(Type::int64, n, 1);
  for (Index j = 0; j < n; ++j) expected.set(j, 0, whole(Type::int64, n * (n * (n + 1) / 2)));
  EXPECT_TRUE(holds(w, expected));
  expect_fused_in_slabs();
}

TEST_F(ProductInSlabs, ASelectKeepsItsEntriesFromEverySlab) {
  Matrix C = start();
  must(GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_VALUEGT_INT64, C, 100 * n, nullptr));

  model::Matrix expected(Type::int64, n, n);
  for (Index i = 100; i < n; ++i) {
    for (Index j = 0; j < n; ++j) expected.set(i, j, whole(Type::int64, (i + 1) * n));
  }
  EXPECT_TRUE(holds(C, expected));
  expect_fused_in_slabs();
}

}  // namespace
}  // namespace support
