// Kinds of wrong value that users of GraphBLAS libraries have met: in conversions, where all stored
// values are equal, and with unfinished updates.

#include <cmath>

#include "support/plain.hpp"

namespace support::plain {
namespace {

const auto modes = testing::Values("blocking", "nonblocking", "deferred", "deferred_threads");

using Conversions = InEachMode;
INSTANTIATE_TEST_SUITE_P(, Conversions, modes, parameter_name);

TEST_P(Conversions, TheAccumulatorsTypeDecidesWhenAValueIsTruncated) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Vector u = vector_of(GrB_FP64, 3, {{0, -2.75}, {1, 1.5}, {2, 0.25}}, storage);
    const Vector w = vector_of(GrB_INT64, 3, {{0, 5}, {1, -7}, {2, 100}}, storage);
    finish(u);
    finish(w);
    const Vector w2 = copy_of(w);

    must(GrB_Vector_apply(w, nullptr, GrB_PLUS_INT64, GrB_IDENTITY_FP64, u, nullptr));
    must(GrB_Vector_apply(w2, nullptr, GrB_PLUS_FP64, GrB_IDENTITY_FP64, u, nullptr));
    EXPECT_TRUE(has(w, {{0, 3}, {1, -6}, {2, 100}}));
    EXPECT_TRUE(has(w2, {{0, 2}, {1, -5}, {2, 100}}));
  }
}

void ten_x_plus_y(void* z, const void* x, const void* y) {
  const double sum = 10 * *static_cast<const int32_t*>(x) + *static_cast<const double*>(y);
  *static_cast<float*>(z) = static_cast<float>(sum);
}

TEST_P(Conversions, AnAccumulatorOfThreeTypesCastsOnlyWhatItCombines) {
  BinaryOp accum;
  must(GrB_BinaryOp_new(accum.place(), ten_x_plus_y, GrB_FP32, GrB_INT32, GrB_FP64));

  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Vector w = vector_of(GrB_FP64, 500, {{0, 3.75}, {1, 8.5}}, storage);
    const Vector u = vector_of(GrB_FP32, 500, {{0, 0.25}, {2, 7}}, storage);
    must(GrB_Vector_assign(w, nullptr, accum, u, GrB_ALL, 500, nullptr));
    must(GrB_Vector_assign(w, nullptr, accum, u, GrB_ALL, 500, nullptr));
    EXPECT_TRUE(has(w, {{0, 300.25}, {1, 8.5}, {2, 77}}));

    const Matrix C = matrix_of(GrB_FP64, 500, 3, {{0, 1, 3.75}, {1, 1, 8.5}}, storage);
    const Index rows[] = {2, 0};
    const Index column = 1;
    must(GrB_Col_assign(C, nullptr, accum, u, GrB_ALL, 500, column, nullptr));
    must(GrB_Matrix_assign_FP64(C, nullptr, accum, 0.5, rows, 2, &column, 1, nullptr));
    EXPECT_TRUE(has(C, {{0, 1, 300.5}, {1, 1, 8.5}, {2, 1, 70.5}}));
  }
}

TEST_P(Conversions, AnEntryWithoutAPartnerSkipsTheAccumulatorsTypes) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Matrix A = matrix_of(GrB_FP64, 2, 2, {{0, 0, 1.75}, {1, 0, 2.5}}, storage);
    const Matrix C = matrix_of(GrB_FP64, 2, 2, {{0, 0, 3.75}, {1, 1, 4.5}}, storage);
    must(GrB_transpose(C, nullptr, GrB_PLUS_INT32, A, nullptr));
    EXPECT_TRUE(has(C, {{0, 0, 4}, {0, 1, 2.5}, {1, 1, 4.5}}));
  }
}

TEST_P(Conversions, AnIntermediateKeepsItsOwnType) {
  const Vector u = vector_of(GrB_FP64, 3, {{0, 1.75}, {1, 300}, {2, NAN}});
  const Vector t = vector_of(GrB_INT8, 3);
  const Vector w = vector_of(GrB_FP64, 3);
  must(GrB_Vector_apply(t, nullptr, nullptr, GrB_AINV_FP64, u, nullptr));
  must(GrB_Vector_apply_BinaryOp2nd_FP64(w, nullptr, nullptr, GrB_DIV_FP64, t, 2, nullptr));

  EXPECT_EQ(total_of(w), -64.5);
  EXPECT_TRUE(has(w, {{0, -0.5}, {1, -64}, {2, 0}}));
}

TEST_P(Conversions, AProductCastsEachOperandAndAReductionEachEntry) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Matrix A = matrix_of(GrB_FP64, 2, 2, {{0, 0, 1.5}, {0, 1, 2.5}, {1, 1, 0.5}}, storage);
    const Vector u = vector_of(GrB_FP32, 2, {{0, 3.5}, {1, 10.5}}, storage);
    const Vector w = vector_of(GrB_FP64, 2, {}, storage);

    must(GrB_mxv(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT32, A, u, nullptr));
    EXPECT_TRUE(has(w, {{0, 23}, {1, 0}}));
    must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_PLUS_MONOID_INT64, A, nullptr));
    EXPECT_TRUE(has(w, {{0, 3}, {1, 0}}));
  }
}

using EqualValues = InEachMode;
INSTANTIATE_TEST_SUITE_P(, EqualValues, modes, parameter_name);

void weigh_by_place(void* z, const void* x, Index i, Index j, const void* y) {
  *static_cast<int64_t*>(z) = 100 * *static_cast<const int64_t*>(x) +
                              static_cast<int64_t>(10 * i + j) + *static_cast<const int64_t*>(y);
}

TEST_P(EqualValues, AnIndexOperatorStillSeesEachPlace) {
  IndexUnaryOp op;
  must(GrB_IndexUnaryOp_new(op.place(), weigh_by_place, GrB_INT64, GrB_INT64, GrB_INT64));

  Tuples expected;
  for (Index i = 0; i < 3; ++i) {
    for (Index j = 0; j < 4; ++j) expected.push_back({i, j, 1700.0 + 10.0 * i + j});
  }

  for (const Storage storage : each_storage()) {
    const Matrix A = filled_matrix(GrB_INT64, 3, 4, 7, storage);
    const Matrix C = matrix_of(GrB_INT64, 3, 4);
    must(GrB_Matrix_apply_IndexOp_INT64(C, nullptr, nullptr, op, A, 1000, nullptr));
    EXPECT_TRUE(has(C, expected)) << name_of(storage);
  }
}

TEST_P(EqualValues, AKroneckerProductKeepsItsOperandsInOrder) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Matrix A = matrix_of(GrB_INT32, 2, 2, {{0, 1, 3}, {1, 0, 3}}, storage);
    finish(A);
    const Matrix B = filled_matrix(GrB_INT32, 1, 2, 5, storage);
    const Matrix C = matrix_of(GrB_INT32, 2, 4, {}, storage);

    must(GrB_Matrix_kronecker_BinaryOp(C, nullptr, nullptr, GrB_MINUS_INT32, A, B, nullptr));
    EXPECT_TRUE(has(C, {{0, 2, -2}, {0, 3, -2}, {1, 0, -2}, {1, 1, -2}}));
    must(GrB_Matrix_kronecker_BinaryOp(C, nullptr, nullptr, GrB_MINUS_INT32, B, A, nullptr));
    EXPECT_TRUE(has(C, {{0, 1, 2}, {0, 3, 2}, {1, 0, 2}, {1, 2, 2}}));
  }
}

TEST_P(EqualValues, GiveResultsThatDiffer) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Matrix A = matrix_of(GrB_INT32, 2, 2, {}, storage);
    build_from(A, {{0, 0, 3}, {0, 1, 3}, {1, 1, 3}});
    const Matrix B = filled_matrix(GrB_INT32, 2, 2, 3, storage);
    const Matrix C = matrix_of(GrB_INT32, 2, 2, {}, storage);
    const Vector w = vector_of(GrB_INT32, 2, {}, storage);

    must(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, GrB_PLUS_INT32, A, B, nullptr));
    EXPECT_TRUE(has(C, {{0, 0, 6}, {0, 1, 6}, {1, 0, 3}, {1, 1, 6}}));
    must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT32, A, B, nullptr));
    EXPECT_TRUE(has(C, {{0, 0, 18}, {0, 1, 18}, {1, 0, 9}, {1, 1, 9}}));
    must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_TIMES_MONOID_INT32, A, nullptr));
    EXPECT_TRUE(has(w, {{0, 9}, {1, 3}}));
    must(GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, GxB_SECONDJ_INT32, A, B, nullptr));
    EXPECT_TRUE(has(C, {{0, 0, 0}, {0, 1, 1}, {1, 1, 1}}));
    must(GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_OFFDIAG, B, 0, nullptr));
    EXPECT_TRUE(has(C, {{0, 1, 3}, {1, 0, 3}}));
  }
}

TEST_P(EqualValues, AWriteChangesOnlyItsOwnEntry) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Vector v = filled_vector(GrB_FP64, 4, 0.0, storage);
    const Index last = 3;
    must(GrB_Vector_setElement_FP64(v, -0.0, 0));
    must(GrB_Vector_setElement_FP64(v, 5, 1));
    must(GrB_Vector_assign_FP64(v, nullptr, GrB_PLUS_FP64, 2, &last, 1, nullptr));

    EXPECT_TRUE(has(v, {{0, 0}, {1, 5}, {2, 0}, {3, 2}}));
    EXPECT_TRUE(std::signbit(element_of(v, 0).value()));
    EXPECT_FALSE(std::signbit(element_of(v, 2).value()));
  }
}

TEST_P(EqualValues, AProductWithAFilledVectorIsAddedToAFullOne) {
  for (const Index n : {64, 512, 2048, 20'000}) {
    for (const bool by_column : {false, true}) {
      for (const int sparsity : {GxB_SPARSE, GxB_HYPERSPARSE}) {
        const Matrix A = matrix_of(GrB_FP64, n, n, {}, {sparsity, by_column});
        for (Index i = 0; i < n; i += 2) must(GrB_Matrix_setElement_FP64(A, i % 4, i, i));
        finish(A);

        const Vector twos = filled_vector(GrB_FP64, n, 2);
        const Vector w = ramp(n);
        const double before = total_of(w);
        const GrB_Semiring semiring = GrB_PLUS_TIMES_SEMIRING_FP64;
        must(GrB_vxm(w, nullptr, GrB_PLUS_FP64, semiring, twos, A, nullptr));
        must(GrB_mxv(w, nullptr, GrB_PLUS_FP64, semiring, A, twos, nullptr));
        EXPECT_EQ(total_of(w), before + 2.0 * n) << n;
      }
    }
  }
}

using UnfinishedUpdates = InEachMode;
INSTANTIATE_TEST_SUITE_P(, UnfinishedUpdates, modes, parameter_name);

TEST_P(UnfinishedUpdates, SurviveWhenOneLineBecomesSeveral) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Matrix tall =
        matrix_of(GrB_INT32, 1000, 1, {{900, 0, 1}, {20, 0, 2}, {400, 0, 3}}, storage);
    must(GrB_Matrix_resize(tall, 1000, 4));
    must(GrB_Matrix_setElement_INT32(tall, 4, 20, 3));
    EXPECT_TRUE(has(tall, {{20, 0, 2}, {20, 3, 4}, {400, 0, 3}, {900, 0, 1}}));

    const Matrix wide =
        matrix_of(GrB_INT32, 1, 1000, {{0, 20, 1}, {0, 400, 2}, {0, 900, 3}}, storage);
    must(GrB_Matrix_resize(wide, 4, 1000));
    must(GrB_Matrix_setElement_INT32(wide, 4, 3, 950));
    EXPECT_TRUE(has(wide, {{0, 20, 1}, {0, 400, 2}, {0, 900, 3}, {3, 950, 4}}));
  }
}

TEST_P(UnfinishedUpdates, DoNotComeBackOnceTheyAreCutOffOrOverwritten) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Matrix A = matrix_of(GrB_INT32, 9, 9, {{8, 1, 1}, {1, 8, 2}, {2, 2, 3}}, storage);
    must(GrB_Matrix_resize(A, 3, 3));
    must(GrB_Matrix_resize(A, 9, 9));
    EXPECT_TRUE(has(A, {{2, 2, 3}}));

    must(GrB_Matrix_setElement_INT32(A, 4, 5, 5));
    must(GrB_transpose(A, nullptr, nullptr, matrix_of(GrB_INT32, 9, 9, {{0, 1, 6}}), nullptr));
    EXPECT_TRUE(has(A, {{1, 0, 6}}));

    must(GrB_Matrix_setElement_INT32(A, 4, 5, 5));
    must(GrB_Matrix_clear(A));
    EXPECT_TRUE(has(A, {}));
  }
}

TEST_P(UnfinishedUpdates, TakeEffectInTheOrderGiven) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Vector v = vector_of(GrB_INT32, 100, {{7, 1}, {8, 2}}, storage);
    finish(v);
    const Index places[] = {7, 8, 9};

    must(GrB_Vector_removeElement(v, 7));
    must(GrB_Vector_setElement_INT32(v, 30, 9));
    must(GrB_Vector_assign_INT32(v, nullptr, GrB_MINUS_INT32, 5, places, 3, nullptr));
    const Vector midway = copy_of(v);
    must(GrB_Vector_assign_INT32(v, nullptr, GrB_TIMES_INT32, 2, places, 3, nullptr));
    must(GrB_Vector_removeElement(v, 8));

    EXPECT_TRUE(has(v, {{7, 10}, {9, 50}}));
    EXPECT_TRUE(has(midway, {{7, 5}, {8, -3}, {9, 25}}));
  }
}

TEST_P(UnfinishedUpdates, DecideWhetherABuildFindsItsOutputEmpty) {
  const Vector v = vector_of(GrB_FP64, 100, {{7, 1}});
  const Index i = 3;
  const double x = 2;
  EXPECT_EQ(GrB_Vector_build_FP64(v, &i, &x, 1, nullptr), GrB_OUTPUT_NOT_EMPTY);

  finish(v);
  must(GrB_Vector_removeElement(v, 7));
  must(GrB_Vector_build_FP64(v, &i, &x, 1, nullptr));
  EXPECT_TRUE(has(v, {{3, 2}}));
}

}  // namespace
}  // namespace support::plain
