// What is shared, what is changed in place and what is kept, as the allocator sees it.

#include "support/heap.hpp"
#include "support/operands.hpp"

namespace support::plain {
namespace {

constexpr Index n = 10'000;
constexpr Index width = 20;
constexpr double band_total = n * width * (width + 1) / 2.0;

constexpr int64_t value_bytes = n * width * sizeof(double);
constexpr int64_t pattern_bytes = n * width * sizeof(uint32_t);

// Handles, workspaces and the like.
constexpr int64_t little = pattern_bytes / 4;

void negate(GrB_Matrix C, GrB_Matrix A) {
  must(GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_FP64, A, nullptr));
  finish(C);
}

using Sharing = MeteredInEachMode;
RUN_IN_EACH_MODE(Sharing);

TEST_P(Sharing, ACopyTakesNoRoomUntilOneSideChanges) {
  Matrix A = band(n, width);
  const heap::Meter meter;
  const Matrix B = copy_of(A);
  const Matrix C = copy_of(B);
  const Matrix D = matrix_of(GrB_FP64, n, n);
  must(GrB_Matrix_assign(D, nullptr, nullptr, A, GrB_ALL, n, GrB_ALL, n, nullptr));
  finish(D);
  EXPECT_LT(meter.allocated(), 10'000);

  must(GrB_Matrix_setElement_FP64(B, 101, 0, 1));
  finish(B);
  negate(A, A);
  EXPECT_EQ(total_of(A), -band_total);
  A.reset();

  EXPECT_EQ(total_of(B), band_total + 100);
  EXPECT_EQ(total_of(C), band_total);
  EXPECT_EQ(total_of(D), band_total);
}

TEST_P(Sharing, AnApplyKeepsThePattern) {
  const Matrix A = band(n, width);
  const Matrix C = matrix_of(GrB_FP64, n, n);
  const heap::Meter meter;

  negate(C, A);
  EXPECT_GE(meter.held(), value_bytes);
  EXPECT_LT(meter.peak(), value_bytes + little);
  EXPECT_EQ(total_of(C), -band_total);
  EXPECT_EQ(total_of(A), band_total);
}

TEST_P(Sharing, OneValueForAllEntriesTakesNoRoom) {
  const Matrix A = band(n, width);
  const Matrix C = matrix_of(GrB_FP64, n, n);
  const heap::Meter meter;

  must(GrB_Matrix_assign_FP64(C, A, nullptr, 2, GrB_ALL, n, GrB_ALL, n, GrB_DESC_S));
  negate(C, C);
  EXPECT_LT(meter.peak(), little);
  EXPECT_EQ(total_of(C), -2.0 * n * width);
}

TEST_P(Sharing, ASoleOwnerIsChangedInPlace) {
  const Matrix A = band(n, width);
  const Vector v = ramp(n * width);
  const Vector u = ramp(n * width);
  const heap::Meter meter;

  negate(A, A);
  must(GrB_Vector_eWiseAdd_BinaryOp(v, nullptr, GrB_PLUS_FP64, GrB_PLUS_FP64, v, u, nullptr));
  finish(v);
  EXPECT_EQ(counter("overwrites"), 2U);

  for (Index i = 0; i < 5000; ++i) {
    must(GrB_Matrix_setElement_FP64(A, 0, i, i + 1));
    must(GrB_Vector_setElement_FP64(u, 0, i));
  }
  finish(A);
  finish(u);

  EXPECT_EQ(counter("merges"), 0U);
  EXPECT_LT(meter.peak(), little);
  EXPECT_EQ(total_of(A), 5000 - band_total);
  EXPECT_EQ(element_of(v, 7), 21);
}

TEST_P(Sharing, ABitmapGainsAndLosesEntriesInPlace) {
  const Vector v = vector_of(GrB_FP64, n * width, {{0, 1}, {1, 2}}, {GxB_BITMAP});
  finish(v);
  const Counters since;
  const heap::Meter meter;

  must(GrB_Vector_removeElement(v, 0));
  must(GrB_Vector_setElement_FP64(v, 3, 9));
  finish(v);
  EXPECT_EQ(since["merges"], 0U);
  EXPECT_EQ(meter.requests(), 0);
  EXPECT_TRUE(has(v, {{1, 2}, {9, 3}}));
}

TEST_P(Sharing, AWaitingReaderRunsBeforeItsInputChangesInPlace) {
  const Vector v = ramp(n * width);
  const Vector few = vector_of(GrB_FP64, n * width);
  const Index indices[] = {5, 9};
  must(GrB_Vector_select_FP64(few, nullptr, nullptr, GrB_VALUELT_FP64, v, 2, nullptr));

  must(GrB_Vector_setElement_FP64(v, 77, 1));
  must(GrB_Vector_assign_FP64(v, nullptr, nullptr, -1, indices, 2, nullptr));
  finish(v);

  EXPECT_EQ(counter("merges"), 0U);
  EXPECT_TRUE(has(few, {{0, 0}, {1, 1}}));
  EXPECT_EQ(element_of(v, 1), 77);
  EXPECT_EQ(element_of(v, 9), -1);
}

class DerivedForms : public Metered {
 protected:
  static constexpr int64_t transpose_bytes = value_bytes + pattern_bytes;

  void SetUp() override {
    Metered::SetUp();
    force({{"keep", "always"}, {"threads", "2"}});
  }

  // Gives A(0, 1), by way of the transpose, and says how many transposes that took.
  static std::pair<double, uint64_t> use_transpose(GrB_Matrix A) {
    const Counters since;
    const Matrix T = matrix_of(GrB_FP64, n, n);
    must(GrB_transpose(T, nullptr, nullptr, A, nullptr));
    const double x = element_of(T, 1, 0).value();
    return {x, since["transposes"]};
  }

  static std::pair<double, uint64_t> computed(double x) { return {x, 1}; }
  static std::pair<double, uint64_t> reused(double x) { return {x, 0}; }
};

TEST_F(DerivedForms, LastUntilTheMatrixChanges) {
  const Matrix A = band(n, width);
  EXPECT_EQ(use_transpose(A), computed(1));
  EXPECT_EQ(use_transpose(A), reused(1));
  EXPECT_EQ(use_transpose(copy_of(A)), reused(1));

  must(GrB_Matrix_setElement_FP64(A, 5, 0, 1));
  EXPECT_EQ(use_transpose(A), computed(5));
  negate(A, A);
  EXPECT_EQ(counter("overwrites"), 1U);
  EXPECT_EQ(use_transpose(A), computed(-5));
}

TEST_F(DerivedForms, AreNotKeptIfThatIsSwitchedOff) {
  const Matrix A = band(n, width);
  for (const Settings& settings :
       {Settings{{"keep", "never"}}, Settings{{"keep", "always"}, {"keep_bytes", "0"}}}) {
    force(settings);
    const heap::Meter meter;
    EXPECT_EQ(use_transpose(A), computed(1));
    EXPECT_LT(meter.held(), 1000);
  }
}

TEST_F(DerivedForms, StayUnderTheirCapAndTheOldestGoFirst) {
  constexpr int64_t cap = transpose_bytes * 5 / 2;
  force({{"keep_bytes", std::to_string(cap)}});
  std::vector<Matrix> matrices(5);
  for (Matrix& A : matrices) A = band(n, width);

  const heap::Meter meter;
  for (const Matrix& A : matrices) {
    EXPECT_EQ(use_transpose(A), computed(1));
    EXPECT_LT(meter.held(), cap + 20'000);
  }

  EXPECT_GT(counter("forms_dropped"), 0U);
  EXPECT_EQ(use_transpose(matrices[3]), reused(1));
  EXPECT_EQ(use_transpose(matrices[0]), computed(1));
}

TEST_F(DerivedForms, AreDroppedBeforeAnAllocationFails) {
  const Matrix A = band(n, width);
  const Matrix C = matrix_of(GrB_FP64, n, n);
  const Matrix D = matrix_of(GrB_FP64, n, n);
  EXPECT_EQ(use_transpose(A), computed(1));

  heap::refuse_above(heap::live_bytes() + little);
  negate(C, A);
  EXPECT_GT(counter("forms_dropped"), 0U);

  must(GrB_Matrix_apply(D, nullptr, nullptr, GrB_AINV_FP64, A, nullptr));
  EXPECT_EQ(GrB_Matrix_wait(D, GrB_COMPLETE), GrB_OUT_OF_MEMORY) << "no forms are left";

  heap::relent();
  EXPECT_EQ(total_of(C), -band_total);
  EXPECT_EQ(use_transpose(A), computed(1));
}

using HugeDimensions = MeteredInEachMode;
RUN_IN_EACH_MODE(HugeDimensions);

TEST_P(HugeDimensions, CostNoOperationMoreThanItsEntries) {
  for (const Operation& operation : operations()) {
    for (const Manner& manner : each_manner()) {
      SCOPED_TRACE(std::string(operation.name) + ", " + manner.name);
      const Storage storage = {.by_column = manner.accum != nullptr};
      const Operands small(operation, {Scale::square, storage}, manner);
      const Operands huge(operation, {Scale::huge, storage}, manner);
      must(operation.call(small.arguments));

      Tuples expected = tuples_of(small.objects[0]);
      const std::string shape = operation.shapes[0] + std::string("rc");
      for (Tuple& tuple : expected) {
        tuple.i = spread(tuple.i, shape[0], Scale::huge);
        tuple.j = spread(tuple.j, shape[1], Scale::huge);
      }

      const heap::Meter meter;
      must(operation.call(huge.arguments));
      EXPECT_TRUE(has(huge.objects[0], expected));
      EXPECT_LT(meter.allocated(), 500'000);
    }
  }
}

TEST_P(HugeDimensions, NorAnyListOfAllIndicesOrMethod) {
  constexpr Index all = largest_dimension;
  constexpr Index last = all - 1;
  const heap::Meter meter;
  const Matrix A = matrix_of(GrB_FP64, all, all, {{0, last, 1}, {last, 5, 2}});
  const Vector v = vector_of(GrB_FP64, all);

  must(GrB_Col_extract(v, nullptr, nullptr, A, GrB_ALL, all, 5, nullptr));
  must(GrB_Row_assign(A, nullptr, nullptr, v, 7, GrB_ALL, all, nullptr));
  must(GrB_Col_assign(A, nullptr, GrB_PLUS_FP64, v, GrB_ALL, all, last, nullptr));
  EXPECT_TRUE(has(A, {{0, last, 1}, {7, last, 2}, {last, 5, 2}, {last, last, 2}}));

  const Index row = last;
  must(GrB_Matrix_assign_FP64(A, A, nullptr, 9, &row, 1, GrB_ALL, all, GrB_DESC_S));
  must(GrB_Matrix_assign_Scalar(A, nullptr, nullptr, scalar_of(GrB_FP64), GrB_ALL, all, &row, 1,
                                nullptr));
  must(GrB_Matrix_set_INT32(A, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  must(GrB_Matrix_resize(A, all, 6));
  EXPECT_TRUE(has(copy_of(A), {{last, 5, 9}}));
  EXPECT_EQ(total_of(A), 9);

  Matrix D;
  must(GrB_Matrix_diag(D.place(), v, 0));
  EXPECT_TRUE(has(D, {{last, last, 2}}));
  EXPECT_LT(meter.allocated(), 500'000);
}

}  // namespace
}  // namespace support::plain
