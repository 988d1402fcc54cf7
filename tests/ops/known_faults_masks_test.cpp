// Kinds of fault that users of GraphBLAS libraries have met: with masks, with one object in two
// roles, and at empty and extreme sizes.

#include "support/plain.hpp"

namespace support::plain {
namespace {

const auto modes = testing::Values("blocking", "nonblocking", "deferred", "deferred_threads");

using AwkwardMasks = InEachMode;
INSTANTIATE_TEST_SUITE_P(, AwkwardMasks, modes, parameter_name);

// Has value(k) at row 1,000,003 k and column k, for every `step`-th k below 60,000.
Matrix steep_line(GrB_Type type, Index step, int64_t (*value)(int64_t k)) {
  std::vector<Index> rows;
  std::vector<Index> columns;
  std::vector<int64_t> values;
  for (Index k = 0; k < 60'000; k += step) {
    rows.push_back(1'000'003 * k);
    columns.push_back(k);
    values.push_back(value(k));
  }

  Matrix A = matrix_of(type, Index{1} << 40, Index{1} << 40);
  must(GrB_Matrix_build_INT64(A, rows.data(), columns.data(), values.data(), rows.size(),
                              GrB_PLUS_INT64));
  return A;
}

TEST_P(AwkwardMasks, ASparseOneOnHugeMatricesKeepsTheRightEntries) {
  const Matrix A = steep_line(GrB_INT64, 1, [](int64_t k) { return k; });
  const Matrix B = steep_line(GrB_INT64, 2, [](int64_t /*k*/) { return int64_t{1'000'000}; });
  const Matrix M = steep_line(GrB_BOOL, 25, [](int64_t /*k*/) { return int64_t{1}; });
  const Matrix C = matrix_of(GrB_INT64, Index{1} << 40, Index{1} << 40);

  Tuples sums;
  Tuples products;
  for (Index k = 0; k < 60'000; k += 25) {
    sums.push_back({1'000'003 * k, k, k + (k % 2 == 0 ? 1e6 : 0)});
    if (k % 2 == 0) products.push_back({1'000'003 * k, k, k * 1e6});
  }

  must(GrB_Matrix_eWiseAdd_BinaryOp(C, M, nullptr, GrB_PLUS_INT64, A, B, nullptr));
  EXPECT_EQ(count_of(C), 2400U);
  EXPECT_TRUE(has(C, sums));

  must(GrB_Matrix_eWiseMult_BinaryOp(C, M, nullptr, GrB_TIMES_INT64, A, B, nullptr));
  EXPECT_TRUE(has(C, products));

  must(GrB_Matrix_assign(C, M, nullptr, A, GrB_ALL, 0, GrB_ALL, 0, GrB_DESC_RC));
  EXPECT_EQ(count_of(C), 57'600U);
}

TEST_P(AwkwardMasks, AValueIsFalseOnlyIfItIsZero) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Vector fractions = vector_of(GrB_FP64, 4, {{0, 0.25}, {1, -0.0}, {3, 1e-300}}, storage);
    const Vector high_bits = vector_of(GrB_INT64, 4, {{0, 256}, {1, 0}, {2, 0x1p40}}, storage);
    const Vector zeros = filled_vector(GrB_INT32, 4, 0, storage);
    const Vector w = vector_of(GrB_INT32, 4, {}, storage);

    must(GrB_Vector_assign_INT32(w, fractions, nullptr, 1, GrB_ALL, 4, nullptr));
    must(GrB_Vector_assign_INT32(w, high_bits, GrB_PLUS_INT32, 10, GrB_ALL, 4, nullptr));
    must(GrB_Vector_assign_INT32(w, zeros, nullptr, 99, GrB_ALL, 4, nullptr));
    EXPECT_TRUE(has(w, {{0, 11}, {2, 10}, {3, 1}}));
  }
}

TEST_P(AwkwardMasks, TheComplementOfNoneAllowsNothing) {
  const Vector u = filled_vector(GrB_INT32, 3, 5);
  const Vector w = vector_of(GrB_INT32, 3, {{1, 2}});
  must(GrB_Vector_apply(w, nullptr, nullptr, GrB_AINV_INT32, u, GrB_DESC_C));
  EXPECT_TRUE(has(w, {{1, 2}}));
  must(GrB_Vector_apply(w, nullptr, GrB_PLUS_INT32, GrB_AINV_INT32, u, GrB_DESC_RC));
  EXPECT_TRUE(has(w, {}));

  const Matrix C = filled_matrix(GrB_INT32, 2, 3, 1);
  must(GrB_Row_assign(C, nullptr, nullptr, u, 0, GrB_ALL, 3, GrB_DESC_RC));
  EXPECT_TRUE(has(C, {{1, 0, 1}, {1, 1, 1}, {1, 2, 1}}));
}

using TwoRoles = InEachMode;
INSTANTIATE_TEST_SUITE_P(, TwoRoles, modes, parameter_name);

TEST_P(TwoRoles, TheMaskIsReadBeforeTheOutputIsCleared) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Matrix A = matrix_of(GrB_INT32, 2, 2, {{0, 0, 10}, {0, 1, 20}, {1, 0, 30}, {1, 1, 40}});
    const Matrix C = matrix_of(GrB_INT32, 2, 2, {{0, 0, 1}, {0, 1, 0}, {1, 1, 3}}, storage);
    const Matrix C2 = copy_of(C);

    must(GrB_Matrix_apply(C, C, nullptr, GrB_AINV_INT32, A, GrB_DESC_R));
    must(GrB_Matrix_apply(C2, C2, nullptr, GrB_AINV_INT32, A, GrB_DESC_RC));
    EXPECT_TRUE(has(C, {{0, 0, -10}, {1, 1, -40}}));
    EXPECT_TRUE(has(C2, {{0, 1, -20}, {1, 0, -30}}));
  }
}

TEST_P(TwoRoles, AnInputIsReadBeforeAnyOfItIsWritten) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Matrix A =
        matrix_of(GrB_INT32, 2, 2, {{0, 0, 1}, {0, 1, 2}, {1, 0, 3}, {1, 1, 4}}, storage);
    must(GrB_Matrix_eWiseAdd_BinaryOp(A, nullptr, GrB_PLUS_INT32, GrB_MINUS_INT32, A, A,
                                      GrB_DESC_T1));
    EXPECT_TRUE(has(A, {{0, 0, 1}, {0, 1, 1}, {1, 0, 4}, {1, 1, 4}}));
    must(GrB_mxm(A, A, GrB_PLUS_INT32, GrB_PLUS_TIMES_SEMIRING_INT32, A, A, nullptr));
    EXPECT_TRUE(has(A, {{0, 0, 6}, {0, 1, 6}, {1, 0, 24}, {1, 1, 24}}));

    const Vector v = vector_of(GrB_INT32, 3, {{0, 1}, {1, 2}, {2, 3}}, storage);
    const Index rotated[] = {1, 2, 0};
    must(GrB_Vector_assign(v, nullptr, GrB_PLUS_INT32, v, rotated, 3, nullptr));
    EXPECT_TRUE(has(v, {{0, 4}, {1, 3}, {2, 5}}));
    must(GrB_Vector_extract(v, v, nullptr, v, rotated, 3, nullptr));
    EXPECT_TRUE(has(v, {{0, 3}, {1, 5}, {2, 4}}));
  }
}

TEST_P(TwoRoles, AMaskThatItsOwnWriteMakesFalseStillAllowsIt) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Vector v = vector_of(GrB_INT32, 4, {{0, 1}, {1, 0}, {3, 2}}, storage);
    must(GrB_Vector_assign_INT32(v, v, nullptr, 0, GrB_ALL, 4, GrB_DESC_R));
    EXPECT_TRUE(has(v, {{0, 0}, {3, 0}}));
    must(GrB_Vector_assign_INT32(v, v, nullptr, 7, GrB_ALL, 4, GrB_DESC_RSC));
    EXPECT_TRUE(has(v, {{1, 7}, {2, 7}}));
  }
}

using ExtremeSizes = InEachMode;
INSTANTIATE_TEST_SUITE_P(, ExtremeSizes, modes, parameter_name);

TEST_P(ExtremeSizes, AnEmptyProductDeletesWhatLiesUnderTheMask) {
  const Matrix A = matrix_of(GrB_BOOL, 3000, 3000);
  const Vector u = vector_of(GrB_BOOL, 3000);
  const Vector mask = vector_of(GrB_BOOL, 3000);
  const Vector w = vector_of(GrB_BOOL, 3000, {{3, 1}, {200, 1}});
  for (Index i = 0; i < 12; ++i) must(GrB_Vector_setElement_BOOL(mask, true, i));

  must(GrB_vxm(w, mask, nullptr, GrB_LOR_LAND_SEMIRING_BOOL, u, A, nullptr));
  EXPECT_TRUE(has(w, {{200, 1}}));
}

TEST_P(ExtremeSizes, SoDoesAnyOtherEmptyResult) {
  const Matrix A = matrix_of(GrB_BOOL, 300, 0);
  const Vector none = vector_of(GrB_BOOL, 0);
  const Vector u = vector_of(GrB_BOOL, 300);
  const Scalar s = scalar_of(GrB_BOOL);

  for (const Storage storage : each_storage()) {
    const Vector m = vector_of(GrB_BOOL, 300, {{3, 1}, {4, 1}}, storage);
    std::vector<Vector> w(6);
    for (Vector& each : w) each = vector_of(GrB_BOOL, 300, {{3, 1}, {200, 1}}, storage);

    must(GrB_mxv(w[0], m, nullptr, GrB_LOR_LAND_SEMIRING_BOOL, A, none, nullptr));
    must(GrB_Matrix_reduce_Monoid(w[1], m, nullptr, GrB_LOR_MONOID_BOOL, A, nullptr));
    must(GrB_Vector_eWiseMult_BinaryOp(w[2], m, nullptr, GrB_LOR, u, m, nullptr));
    must(GrB_Vector_assign(w[3], m, nullptr, u, GrB_ALL, 300, nullptr));
    must(GrB_Vector_assign_Scalar(w[4], m, nullptr, s, GrB_ALL, 300, nullptr));
    must(GrB_Vector_extract(w[5], m, nullptr, u, GrB_ALL, 300, nullptr));
    for (const Vector& each : w) EXPECT_TRUE(has(each, {{200, 1}})) << name_of(storage);
  }
}

TEST_P(ExtremeSizes, AnAssignToNoPlacesStillReplaces) {
  const Vector m = vector_of(GrB_BOOL, 9, {{3, 1}});
  const Vector w = vector_of(GrB_INT32, 9, {{3, 1}, {5, 2}});
  const Index unused = 0;
  must(GrB_Vector_assign_INT32(w, m, nullptr, 7, &unused, 0, GrB_DESC_R));
  EXPECT_TRUE(has(w, {{3, 1}}));
}

TEST_P(ExtremeSizes, TheLongestVectorsCanBeFilled) {
  for (const Index n : {Index{GrB_INDEX_MAX}, largest_dimension}) {
    const Vector v = vector_of(GrB_INT8, n);
    must(GrB_Vector_assign_INT8(v, nullptr, nullptr, 4, GrB_ALL, n, nullptr));
    finish(v);
    EXPECT_EQ(count_of(v), n);
    EXPECT_EQ(element_of(v, n - 1), 4);
  }
}

TEST_P(ExtremeSizes, ACountThatDoesNotFitIsTheLargestSignedOne) {
  for (const Index n : {Index{1} << 32, largest_dimension}) {
    const Matrix A = filled_matrix(GrB_INT8, n, n, 4);
    EXPECT_EQ(count_of(A), Index{INT64_MAX});
    EXPECT_EQ(element_of(A, n - 1, n - 1), 4);
  }
}

TEST_P(ExtremeSizes, AnOutputThatMightHaveBeenHugeIsWrittenAsTheSmallOneThatItIs) {
  const Index n = Index{1} << 50;
  const Index all_but_the_first[] = {1, n - 1};
  const Vector w = vector_of(GrB_INT64, n);
  must(GrB_Vector_assign_INT64(w, vector_of(GrB_BOOL, n, {{5, 1}}), nullptr, 3, all_but_the_first,
                               GxB_RANGE, nullptr));

  must(GrB_Vector_apply(w, filled_vector(GrB_BOOL, n, 1), GrB_PLUS_INT64, GrB_AINV_INT64,
                        vector_of(GrB_INT64, n, {{7, 2}}), GrB_DESC_S));
  EXPECT_TRUE(has(w, {{5, 3}, {7, -2}}));
}

TEST_P(ExtremeSizes, AFilledVectorTooLongToListCanStillBeUsed) {
  constexpr Index n = largest_dimension;
  const Vector v = filled_vector(GrB_FP64, n, 4);
  const Vector few = vector_of(GrB_FP64, n, {{5, 2}, {n - 1, 3}});
  const Vector w = vector_of(GrB_FP64, n);

  must(GrB_Vector_apply(v, nullptr, nullptr, GrB_AINV_FP64, v, nullptr));
  EXPECT_EQ(total_of(v), -0x1p62);
  must(GrB_Vector_eWiseMult_BinaryOp(w, nullptr, nullptr, GrB_TIMES_FP64, v, few, nullptr));
  EXPECT_TRUE(has(w, {{5, -8}, {n - 1, -12}}));
  must(GrB_Vector_assign(w, few, nullptr, v, GrB_ALL, n, nullptr));
  EXPECT_TRUE(has(w, {{5, -4}, {n - 1, -4}}));

  const Matrix A = matrix_of(GrB_FP64, n, n, {{1, 0, 2}, {1, n - 1, 3}});
  must(GrB_mxv(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, v, nullptr));
  EXPECT_TRUE(has(w, {{1, -20}}));

  must(GrB_Vector_resize(v, 2));
  EXPECT_TRUE(has(v, {{0, -4}, {1, -4}}));
}

}  // namespace
}  // namespace support::plain
