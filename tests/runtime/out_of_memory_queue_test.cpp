// Any allocation may fail in a variant of the product, in a fused pass, or around a write in place.

#include "support/plain.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

using OutOfMemoryInPrograms = MeteredInEachMode;
INSTANTIATE_TEST_SUITE_P(, OutOfMemoryInPrograms, shortage_modes(), parameter_name);

void survive_wait(Shortage& shortage, Collection A) {
  shortage.survive([&] { return GrB_Matrix_wait(as_matrix(A), GrB_MATERIALIZE); });
}

double survive_sum(Shortage& shortage, Collection A) {
  double sum = -1;
  shortage.survive(
      [&] {
        return GrB_Matrix_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, as_matrix(A), nullptr);
      },
      [&] { EXPECT_EQ(sum, -1); });
  return sum;
}

// The triangle 0-1-2 with a tail 2-3, and A(i,j) = i + 1.
Matrix kite() {
  Matrix A = matrix_of(GrB_FP64, 4, 4, {}, {GxB_SPARSE});
  build_from(
      A, {{0, 1, 1}, {0, 2, 1}, {1, 0, 2}, {1, 2, 2}, {2, 0, 3}, {2, 1, 3}, {2, 3, 3}, {3, 2, 4}});
  return A;
}

GrB_Info square(GrB_Matrix C, GrB_Matrix M, GrB_Matrix A) {
  return GrB_mxm(C, M, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, GrB_DESC_S);
}

void square_the_kite_under_itself(Shortage& shortage) {
  const Matrix A = kite();
  const Matrix C = matrix_of(GrB_FP64, 4, 4);
  shortage.survive([&] { return square(C, A, A); });
  survive_wait(shortage, C);
  EXPECT_TRUE(has(C, {{0, 1, 3}, {0, 2, 2}, {1, 0, 6}, {1, 2, 2}, {2, 0, 6}, {2, 1, 3}}));
}

TEST_P(OutOfMemoryInPrograms, InEachVariantOfTheMaskedProduct) {
  for (const Settings& settings : combinations({{"form", {"saxpy", "dot"}},
                                                {"iteration", {"hybrid", "longer"}},
                                                {"accumulator", {"dense", "hash"}},
                                                {"output", {"aligned", "listed"}},
                                                {"symmetry", {"never", "always"}}})) {
    SCOPED_TRACE(describe(settings));
    force(settings);
    fail_each_allocation(heap::Refusal::for_good, square_the_kite_under_itself);
  }
  EXPECT_GT(counter("symmetric_products"), 0U);
}

TEST_P(OutOfMemoryInPrograms, InProductsOnOtherIndicesAndValues) {
  for (const auto& setting :
       Settings{{"narrow", "always"}, {"arithmetic", "general"}, {"index_bits", "64"}}) {
    force({setting});
    fail_each_allocation(square_the_kite_under_itself);
  }
}

// The rows of the kite's square add up to 13, 22, 30 and 36. Its diagonal is 5, 8, 21, 12.
TEST_P(OutOfMemoryInPrograms, InAProductThatIsReducedOrSelectedFrom) {
  force({{"fuse", "always"}});
  fail_each_allocation([](Shortage& shortage) {
    const Matrix A = kite();
    const Matrix T = matrix_of(GrB_FP64, 4, 4);
    const Matrix C = matrix_of(GrB_FP64, 4, 4);
    const Vector w = vector_of(GrB_FP64, 4);

    shortage.survive([&] { return square(T, A, A); });
    EXPECT_EQ(survive_sum(shortage, T), 22);

    shortage.survive([&] { return square(T, nullptr, A); });
    shortage.survive([&] {
      return GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_PLUS_MONOID_FP64, T, nullptr);
    });
    survive_wait(shortage, w);
    EXPECT_TRUE(has(w, {{0, 13}, {1, 22}, {2, 30}, {3, 36}}));

    shortage.survive(
        [&] { return GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_DIAG, T, 0, nullptr); });
    survive_wait(shortage, C);
    EXPECT_TRUE(has(C, {{0, 0, 5}, {1, 1, 8}, {2, 2, 21}, {3, 3, 12}}));

    shortage.survive([&] {
      return GrB_Matrix_select_FP64(C, nullptr, nullptr, GrB_VALUEGT_FP64, T, 12, nullptr);
    });
    survive_wait(shortage, C);
    EXPECT_TRUE(has(C, {{2, 2, 21}}));
  });
  EXPECT_EQ(counter("fused") > 0, is_deferred());
}

// A pass that failed after its first write in place would add twice when it is retried.
TEST_P(OutOfMemoryInPrograms, InAChainThatOverwritesItsInput) {
  for (const int sparsity : {GxB_SPARSE, GxB_BITMAP, GxB_AUTO_SPARSITY}) {
    fail_each_allocation([&](Shortage& shortage) {
      const Vector v = vector_of(GrB_FP64, 3, {{0, 1}, {1, 2}, {2, 3}}, {sparsity});
      const Vector m = vector_of(GrB_BOOL, 3, {{0, 1}, {1, 0}, {2, 1}}, {sparsity});
      const Index last = 2;

      shortage.survive(
          [&] {
            return GrB_Vector_apply_BinaryOp2nd_FP64(v, nullptr, nullptr, GrB_PLUS_FP64, v, 10,
                                                     nullptr);
          },
          [&] {
            EXPECT_TRUE(has(v, {{0, 1}, {1, 2}, {2, 3}}));
          });
      shortage.survive(
          [&] {
            return GrB_Vector_eWiseMult_BinaryOp(v, m, nullptr, GrB_TIMES_FP64, v, v, nullptr);
          },
          [&] {
            EXPECT_TRUE(has(v, {{0, 11}, {1, 12}, {2, 13}}));
          });
      shortage.survive(
          [&] { return GrB_Vector_assign_FP64(v, nullptr, GrB_MINUS_FP64, 9, &last, 1, nullptr); },
          [&] {
            EXPECT_TRUE(has(v, {{0, 121}, {1, 12}, {2, 169}}));
          });
      survive_wait(shortage, v);
      EXPECT_TRUE(has(v, {{0, 121}, {1, 12}, {2, 160}}));
    });
  }
  EXPECT_GT(counter("overwrites"), 0U);
  EXPECT_EQ(counter("fused") > 0, is_deferred());
}

TEST_P(OutOfMemoryInPrograms, InReadersThatRunBeforeTheirInputChanges) {
  fail_each_allocation([](Shortage& shortage) {
    const Vector v = ramp(3);
    const Vector w = vector_of(GrB_FP64, 3);
    shortage.survive(
        [&] { return GrB_Vector_apply(w, nullptr, nullptr, GrB_AINV_FP64, v, nullptr); });
    shortage.survive([&] { return GrB_Vector_setElement_FP64(v, 7, 1); },
                     [&] { EXPECT_EQ(element_of(v, 1), 1); });

    EXPECT_TRUE(has(v, {{0, 0}, {1, 7}, {2, 2}}));
    EXPECT_TRUE(has(w, {{0, 0}, {1, -1}, {2, -2}}));
  });
}

TEST_P(OutOfMemoryInPrograms, InAChainThatOutgrowsTheQueue) {
  fail_each_allocation(heap::Refusal::for_good, [](Shortage& shortage) {
    const Vector v = ramp(2);
    for (int step = 0; step < 20; ++step) {
      shortage.survive(
          [&] { return GrB_Vector_apply(v, nullptr, GrB_PLUS_FP64, GrB_ABS_FP64, v, nullptr); });
    }
    EXPECT_EQ(survive_sum(shortage, v), 1 << 20);
  });
}

TEST_P(OutOfMemoryInPrograms, InRowReadsAndWritesThroughTheSideLayer) {
  constexpr Index n = 400;
  fail_each_allocation(heap::Refusal::for_good, [](Shortage& shortage) {
    const Matrix A = path(n);
    const Vector u = vector_of(GrB_INT64, n, {{7, 2}});
    const Vector w = vector_of(GrB_INT64, n);
    must(GrB_Matrix_setElement_INT64(A, 5, 7, 0));

    shortage.survive(
        [&] { return GrB_vxm(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, u, A, nullptr); });
    shortage.survive([&] { return GrB_Row_assign(A, nullptr, nullptr, w, 3, GrB_ALL, n, nullptr); },
                     [&] { EXPECT_EQ(element_of(A, 3, 4), 4); });
    shortage.survive(
        [&] { return GrB_Col_extract(u, nullptr, nullptr, A, GrB_ALL, n, 3, GrB_DESC_T0); });
    survive_wait(shortage, u);

    EXPECT_TRUE(has(u, {{0, 10}, {8, 16}}));
    EXPECT_EQ(count_of(A), n + 1);
  });
  EXPECT_GT(counter("patches"), 0U);
}

TEST_P(OutOfMemoryInPrograms, InSmallStepsThatReadAMaskOrAnOperandThroughTheSideLayer) {
  constexpr Index n = 100'000;
  Tuples evens;
  for (Index i = 0; i < 800; i += 2) evens.push_back({i, 0, 3});

  fail_each_allocation(heap::Refusal::for_good, [&](Shortage& shortage) {
    const Matrix A = matrix_of(GrB_INT64, n, n, {{7, 1, 1}, {7, 2, 1}, {7, 3, 5}});
    const Vector u = vector_of(GrB_INT64, n, {{1, 4}, {7, 2}});
    const Vector v = vector_of(GrB_INT64, n);
    const Vector w = vector_of(GrB_INT64, n);
    build_from(v, evens);
    must(GrB_Vector_setElement_INT64(v, 9, 1));

    shortage.survive(
        [&] { return GrB_vxm(w, v, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, u, A, GrB_DESC_RSC); });
    shortage.survive([&] {
      return GrB_Vector_eWiseMult_BinaryOp(w, nullptr, GrB_PLUS_INT64, GrB_TIMES_INT64, u, v,
                                           nullptr);
    });
    survive_wait(shortage, w);

    EXPECT_TRUE(has(w, {{1, 36}, {3, 10}}));
    EXPECT_EQ(count_of(v), 401U);
  });
}

using FailedReads = Metered;

TEST_F(FailedReads, AreReportedOnTheObjectAndCanBeRepeated) {
  const Vector v = ramp(100'000);
  const Vector w = vector_of(GrB_FP64, 100'000);
  heap::refuse_above(heap::live_bytes() + 100'000);
  must(GrB_Vector_apply(w, nullptr, nullptr, GrB_AINV_FP64, v, nullptr));

  Index count = 0;
  const char* text = nullptr;
  EXPECT_EQ(GrB_Vector_nvals(&count, w), GrB_OUT_OF_MEMORY);
  EXPECT_EQ(GrB_Vector_wait(w, GrB_COMPLETE), GrB_OUT_OF_MEMORY);
  must(GrB_Vector_error(&text, w));
  EXPECT_TRUE(contains(text, "out of memory"));

  heap::relent();
  EXPECT_EQ(element_of(w, 99'999), -99'999);
}

TEST_F(FailedReads, LeaveAnObjectThatCanBeFreedWithNoMemoryAtAll) {
  const Vector v = ramp(100'000);
  must(GrB_Vector_apply(v, nullptr, nullptr, GrB_AINV_FP64, v, nullptr));
  Vector copy = copy_of(v);

  heap::refuse_after(0, heap::Refusal::for_good);
  EXPECT_EQ(GrB_Vector_wait(copy, GrB_COMPLETE), GrB_OUT_OF_MEMORY);

  const heap::Meter meter;
  EXPECT_EQ(GrB_Vector_free(copy.place()), GrB_SUCCESS);
  EXPECT_EQ(GrB_Vector_clear(v), GrB_SUCCESS);
  EXPECT_EQ(meter.requests(), 0);
}

class BoundlessInput : public Metered {};

TEST_F(BoundlessInput, FailsAtOnceSoThatTheOutputKeepsItsValue) {
  force({{"defer", "always"}});
  const Index n = Index{1} << 55;
  const Vector ones = filled_vector(GrB_FP64, n, 1);
  const Vector w = vector_of(GrB_FP64, n, {{3, 2}});

  EXPECT_EQ(GrB_Vector_eWiseAdd_BinaryOp(w, nullptr, nullptr, GrB_PLUS_FP64, ones, w, nullptr),
            GrB_OUT_OF_MEMORY);
  EXPECT_TRUE(has(w, {{3, 2}}));
}

}  // namespace
}  // namespace support::plain
