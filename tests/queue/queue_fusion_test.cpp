// Chains of operations run as one pass, as the counters, the allocator and the explanation show.

#include <functional>

#include "support/heap.hpp"
#include "support/operands.hpp"

namespace support::plain {
namespace {

constexpr Index n = 100'000;
constexpr int64_t array_bytes = n * sizeof(double);

// The sum of i below n.
constexpr double ramp_total = n * (n - 1) / 2.0;

std::string explanation_of(const std::function<void()>& calls) {
  force({{"explain", "1"}});
  testing::internal::CaptureStderr();
  calls();
  force({{"explain", "0"}});
  return testing::internal::GetCapturedStderr();
}

void add(GrB_Vector w, GrB_Vector u, double y) {
  must(GrB_Vector_apply_BinaryOp2nd_FP64(w, nullptr, nullptr, GrB_PLUS_FP64, u, y, nullptr));
}

// Each thread has a workspace, which must not blur the peaks.
class Chains : public Metered {
 protected:
  void SetUp() override {
    Metered::SetUp();
    force({{"threads", "2"}});
  }
};

TEST_F(Chains, NoOperationIsComputedUnlessItIsRead) {
  force({{"defer", "always"}});
  for (const Operation& operation : operations()) {
    if (operation.name.find("reduce") != std::string::npos && operation.name.ends_with("Scalar"))
      continue;

    const Counters since;
    must(operation.call(Operands(operation, {}, {"masked", true, GrB_PLUS_FP64}).arguments));
    EXPECT_GT(since["deferred"], 0U) << operation.name;
    EXPECT_EQ(since["dropped"], since["deferred"]) << operation.name;
  }
}

TEST_F(Chains, AnUnreadChainIsDroppedWholeAndExplained) {
  const Vector u = ramp(n);
  const heap::Meter meter;
  const std::string explanation = explanation_of([&] {
    const Vector w = vector_of(GrB_FP64, n);
    must(GrB_Vector_apply(w, nullptr, nullptr, GrB_AINV_FP64, u, nullptr));
    must(GrB_Vector_select_FP64(w, nullptr, nullptr, GrB_VALUELT_FP64, w, -5, nullptr));
  });

  EXPECT_EQ(counter("dropped"), 2U);
  EXPECT_LT(meter.allocated(), array_bytes / 20);
  EXPECT_TRUE(contains(explanation, "dropped the apply"));
  EXPECT_TRUE(contains(explanation, "dropped the select"));
}

// The step of an iteration that measures how far it moved.
TEST_F(Chains, ApplyEwiseAndReduceBuildNothing) {
  const Vector u = ramp(n);
  const Vector v = filled_vector(GrB_FP64, n, 10);
  const Vector t = vector_of(GrB_FP64, n);
  finish(v);

  const heap::Meter meter;
  const std::string explanation = explanation_of([&] {
    must(GrB_Vector_eWiseAdd_BinaryOp(t, nullptr, nullptr, GrB_MINUS_FP64, v, u, nullptr));
    must(GrB_Vector_apply(t, nullptr, nullptr, GrB_ABS_FP64, t, nullptr));
    EXPECT_EQ(total_of(t), ramp_total - 10 * n + 2 * 55);
  });

  EXPECT_EQ(counter("fused"), 2U);
  EXPECT_LT(meter.peak(), array_bytes / 4);
  EXPECT_TRUE(contains(explanation, "element-wise operation ran fused into the apply"));
  EXPECT_TRUE(contains(explanation, "apply ran fused into the reduce"));
}

TEST_F(Chains, AssignsApplyAndSelectBuildOnlyTheLastResult) {
  const Vector u = ramp(n);
  const Vector w = vector_of(GrB_FP64, n);
  const heap::Meter meter;

  Vector low = vector_of(GrB_BOOL, n);
  must(GrB_Vector_apply_BinaryOp2nd_FP64(low, nullptr, nullptr, GrB_LT_FP64, u, 1000, nullptr));
  must(GrB_Vector_assign_FP64(w, nullptr, nullptr, 3, GrB_ALL, n, nullptr));
  must(GrB_Vector_assign(w, nullptr, GrB_PLUS_FP64, u, GrB_ALL, n, nullptr));
  must(GrB_Vector_assign_FP64(w, low, nullptr, 0, GrB_ALL, n, nullptr));
  must(GrB_Vector_select_FP64(w, nullptr, nullptr, GrB_VALUENE_FP64, w, 0, nullptr));
  low.reset();

  EXPECT_EQ(count_of(w), n - 1000);
  EXPECT_EQ(counter("fused"), counter("deferred") - 1);
  EXPECT_LT(meter.allocated(), array_bytes * 3 / 2);
  EXPECT_EQ(element_of(w, 999), std::nullopt);
  EXPECT_EQ(element_of(w, 1000), 1003);
}

TEST_F(Chains, RowSumsOfAnApplyBuildNoMatrix) {
  const Matrix A = band(n / 50, 50);
  const Matrix T = matrix_of(GrB_FP64, n / 50, n / 50);
  const Vector w = vector_of(GrB_FP64, n / 50);

  const heap::Meter meter;
  must(GrB_Matrix_apply(T, nullptr, nullptr, GrB_AINV_FP64, A, nullptr));
  must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_PLUS_MONOID_FP64, T, nullptr));
  EXPECT_EQ(element_of(w, 7), -50 * 51 / 2);
  EXPECT_EQ(counter("fused"), 1U);
  EXPECT_LT(meter.peak(), array_bytes / 2);
}

TEST_F(Chains, AnIntermediateWithTwoReadersInOnePassRunsOnce) {
  const Vector u = ramp(n);
  const Vector t = vector_of(GrB_FP64, n);
  const Vector w = vector_of(GrB_FP64, n);
  add(t, u, 1);
  add(w, t, 2);
  must(GrB_Vector_eWiseMult_BinaryOp(w, nullptr, nullptr, GrB_PLUS_FP64, w, t, nullptr));

  EXPECT_EQ(total_of(w), 2 * ramp_total + 4 * n);
  EXPECT_EQ(counter("fused"), 3U);
}

TEST_F(Chains, AnIntermediateThatIsReadAfterAllIsNotFusedAgain) {
  const Vector u = ramp(n);
  const Vector t = vector_of(GrB_FP64, n);
  const std::string explanation = explanation_of([&] {
    for (int round = 1; round <= 3; ++round) {
      add(t, u, round);
      EXPECT_EQ(total_of(t), ramp_total + round * n);
      EXPECT_EQ(element_of(t, 5), 5 + round);
      EXPECT_EQ(counter("fused"), 1U);
    }
  });
  EXPECT_TRUE(contains(explanation, "had been fused already"));

  must(GrB_Vector_apply(t, nullptr, nullptr, GrB_AINV_FP64, u, nullptr));
  EXPECT_EQ(total_of(t), -ramp_total);
  EXPECT_EQ(counter("fused"), 2U) << "another pattern still is";
}

// Fusing each round's sum would run all the rounds before it again.
TEST_F(Chains, AnIterationThatSumsItsStateDoesNotRepeatItself) {
  constexpr Index rounds = 40;
  const Vector v = ramp(n);
  for (Index round = 1; round <= rounds; ++round) {
    add(v, v, 1);
    ASSERT_EQ(total_of(v), ramp_total + round * n);
  }
  EXPECT_LT(counter("fused"), 2 * rounds);
}

// Row i of the band's square has entries at i + 2 to i + 2 width, which add up to this.
constexpr Index width = 30;
constexpr Index rows = 30'000;
constexpr double row_total = (width * (width + 1) / 2.0) * (width * (width + 1) / 2.0);
constexpr int64_t product_bytes = rows * (2 * width - 1) * (sizeof(double) + sizeof(uint32_t));

Matrix square_of(GrB_Matrix A) {
  Matrix T = matrix_of(GrB_FP64, rows, rows);
  must(GrB_mxm(T, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, nullptr));
  return T;
}

TEST_F(Chains, AProductIsNeverWholeIfOnlyItsSumsOrSomeEntriesAreRead) {
  const Matrix A = band(rows, width);
  const Matrix C = matrix_of(GrB_FP64, rows, rows);
  const Vector w = vector_of(GrB_FP64, rows);
  const heap::Meter meter;

  const std::string explanation = explanation_of([&] {
    EXPECT_EQ(total_of(square_of(A)), rows * row_total);

    must(
        GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_PLUS_MONOID_FP64, square_of(A), nullptr));
    EXPECT_EQ(element_of(w, 5), row_total);

    must(GrB_Matrix_select_FP64(C, nullptr, nullptr, GrB_VALUEEQ_FP64, square_of(A), 1, nullptr));
    EXPECT_EQ(count_of(C), rows);
    EXPECT_EQ(element_of(C, 5, 7), 1);
  });

  EXPECT_EQ(counter("fused"), 3U);
  EXPECT_EQ(counter("products"), 0U);
  EXPECT_LT(meter.peak(), product_bytes);
  EXPECT_TRUE(contains(explanation, "product ran fused into the reduce"));
  EXPECT_TRUE(contains(explanation, "product ran fused into the select"));
}

TEST_F(Chains, AMillionCallsWithNoReadStayInBoundedMemory) {
  constexpr Index rounds = 250'000;
  force({{"defer", "always"}});
  const Vector counts = ramp(4);
  const Vector latest = vector_of(GrB_FP64, 4);
  const Vector notes = vector_of(GrB_FP64, largest_dimension);
  const Vector one = filled_vector(GrB_FP64, 4, 1);

  const heap::Meter meter;
  for (Index round = 0; round < rounds; ++round) {
    must(GrB_Vector_assign(counts, nullptr, GrB_PLUS_FP64, one, GrB_ALL, 4, nullptr));
    must(GrB_Vector_apply(latest, nullptr, nullptr, GrB_AINV_FP64, counts, nullptr));
    must(GrB_Vector_setElement_FP64(notes, 1, round + 1));
    must(GrB_Vector_removeElement(notes, round));
  }

  EXPECT_GE(counter("deferred"), 2 * rounds);
  EXPECT_LT(meter.peak(), 2'000'000);
  EXPECT_EQ(total_of(latest), -(4.0 * rounds + 6));
  EXPECT_TRUE(has(notes, {{rounds, 1}}));
}

// Each call captures an input that the program then frees.
TEST_F(Chains, TheQueueKeepsOnlySoManyFreedInputsAlive) {
  constexpr Index size = n / 10;
  const Vector total = ramp(size);
  const heap::Meter meter;

  for (int round = 0; round < 100; ++round) {
    must(GrB_Vector_assign(total, nullptr, GrB_PLUS_FP64, ramp(size), GrB_ALL, size, nullptr));
  }
  EXPECT_LT(meter.peak(), 30 * array_bytes / 10);
  EXPECT_EQ(element_of(total, 3), 303);
}

}  // namespace
}  // namespace support::plain
