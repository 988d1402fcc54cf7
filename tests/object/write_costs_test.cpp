// What a write, a question or a small call costs, in merges, bytes and allocations.

#include "support/heap.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

using WriteCosts = Metered;

constexpr Index n = 200'000;

// Far less than a copy of a matrix with n entries.
constexpr int64_t little = n;

Index scattered(Index k, Index size) {
  return k * 7919 % size;
}

int32_t field_of(GrB_Matrix A, int field) {
  int32_t value = 0;
  must(GrB_Matrix_get_INT32(A, &value, field));
  return value;
}

TEST_F(WriteCosts, SingleWritesTakeAFewBytesEach) {
  const Matrix A = matrix_of(GrB_BOOL, n, n);
  const heap::Meter meter;
  for (Index k = 0; k < n; ++k) must(GrB_Matrix_setElement_BOOL(A, true, scattered(k, n), k));

  EXPECT_LT(meter.requests(), 200);
  EXPECT_LT(meter.held(), int64_t{16 * n});
  EXPECT_LE(counter("merges"), 3U);
  EXPECT_EQ(count_of(A), n);
  EXPECT_EQ(field_of(A, GxB_ISO), 1);
}

TEST_F(WriteCosts, WritesToFewPlacesTakeNoRoomForEach) {
  const Vector v = vector_of(GrB_FP64, largest_dimension);
  const heap::Meter meter;
  for (Index k = 0; k < 5 * n; ++k) must(GrB_Vector_setElement_FP64(v, k, k % 100));

  EXPECT_LT(meter.peak(), int64_t{5 * n});
  EXPECT_EQ(element_of(v, 99), 5 * n - 1);
}

TEST_F(WriteCosts, AnyNumberOfWritesToEntriesThatAreThereNeedNoMerge) {
  const Matrix A = path(n);
  const heap::Meter meter;
  for (Index k = 0; k < n - 1; ++k) {
    const Index i = scattered(k, n - 1);
    must(GrB_Matrix_setElement_INT64(A, 2, i, i + 1));
  }

  finish(A);
  EXPECT_EQ(counter("merges"), 0U);
  EXPECT_LT(meter.peak(), int64_t{12 * n});
  EXPECT_EQ(total_of(A), 2 * (n - 1));
}

TEST_F(WriteCosts, AnIsoArrayIsExpandedOnceThatPays) {
  const Vector v = filled_vector(GrB_FP64, n, 0);
  finish(v);
  const heap::Meter meter;

  must(GrB_Vector_setElement_FP64(v, 1, 0));
  EXPECT_EQ(element_of(v, 0), 1);
  EXPECT_LT(meter.peak(), little);

  for (Index k = 0; k < n; ++k) {
    must(GrB_Vector_setElement_FP64(v, 1, scattered(k, n)));
    ASSERT_EQ(element_of(v, scattered(k, n)), 1);
  }
  EXPECT_EQ(counter("merges"), 1U);
  EXPECT_EQ(field_of(as_matrix(v), GxB_WILL_WAIT), 0);
}

TEST_F(WriteCosts, AStreamOfBatchesSeldomMerges) {
  constexpr Index side = Index{1} << 32;
  for (const bool is_assigned : {true, false}) {
    const Matrix A = matrix_of(GrB_FP64, side, side);
    const Counters since;

    for (Index first = 0; first < n; first += 200) {
      Tuples packets;
      for (Index k = first; k < first + 200; ++k)
        packets.push_back({scattered(k, n / 2) << 14, 7, 1});

      const Matrix B = matrix_of(GrB_FP64, side, side);
      build_from(B, packets);
      must(is_assigned
               ? GrB_Matrix_assign(A, nullptr, GrB_PLUS_FP64, B, GrB_ALL, side, GrB_ALL, side,
                                   nullptr)
               : GrB_Matrix_eWiseAdd_BinaryOp(A, nullptr, nullptr, GrB_PLUS_FP64, A, B, nullptr));
    }

    EXPECT_EQ(total_of(A), n);
    EXPECT_EQ(count_of(A), n / 2);
    EXPECT_GT(since["patches"], 950U);
    EXPECT_LT(since["merges"], 10U);
  }
}

TEST_F(WriteCosts, BlocksOfRowsAreCopiedOnce) {
  constexpr Index height = 200;
  const Matrix block = band(height, 10);
  const Matrix A = matrix_of(GrB_FP64, Index{1} << 30, height);
  const heap::Meter meter;

  for (Index top = 0; top < n; top += height) {
    const Index rows[] = {top, top + height - 1};
    must(GrB_Matrix_assign(A, nullptr, nullptr, block, rows, GxB_RANGE, GrB_ALL, height, nullptr));
  }
  finish(A);

  EXPECT_EQ(counter("patches"), n / height - 1);
  EXPECT_LT(meter.allocated(), 2 * meter.held());
  EXPECT_EQ(total_of(A), 55.0 * n);
}

TEST_F(WriteCosts, CountingByAssignIsSingleWrites) {
  const Matrix A = matrix_of(GrB_FP64, n, n);
  const heap::Meter meter;
  for (Index k = 0; k < n; ++k) {
    const Index i = scattered(k, n / 2);
    must(GrB_Matrix_assign_FP64(A, nullptr, GrB_PLUS_FP64, 1, &i, 1, &i, 1, nullptr));
  }

  EXPECT_LT(meter.requests(), 500);
  EXPECT_EQ(count_of(A), n / 2);
  EXPECT_EQ(total_of(A), n);
}

TEST_F(WriteCosts, ClearingAColumnRewritesNothing) {
  const Matrix A = band(n / 10, 10);
  const Vector nothing = vector_of(GrB_FP64, n / 10);
  const Counters since;

  for (Index j = 0; j < 20; ++j)
    must(GrB_Col_assign(A, nullptr, nullptr, nothing, GrB_ALL, n / 10, 7 * j, nullptr));

  EXPECT_EQ(count_of(A), n - 200);
  EXPECT_EQ(since["patches"], 20U);
  EXPECT_EQ(since["merges"], 0U);
}

TEST_F(WriteCosts, GrowingAndQuestionsBetweenWritesCopyNothing) {
  for (const bool is_shared : {false, true}) {
    const Matrix A = path(n);
    const Matrix other = is_shared ? copy_of(A) : Matrix();
    must(GrB_Matrix_resize(A, n + 1, n + 1));
    const Counters since;
    const heap::Meter meter;

    for (Index i = n + 1; i <= n + 500; ++i) {
      size_t bytes = 0;
      must(GrB_Matrix_resize(A, i + 1, i + 1));
      must(GrB_Matrix_setElement_INT64(A, 1, i, scattered(i, n)));
      must(GxB_Matrix_memoryUsage(&bytes, A));

      ASSERT_GT(bytes, 12 * n);
      ASSERT_EQ(count_of(A), i - 1);
      ASSERT_EQ(field_of(A, GxB_SPARSITY_STATUS), GxB_SPARSE);
      ASSERT_EQ(field_of(A, GxB_ISO), 0);
      ASSERT_EQ(field_of(A, GxB_COLINDEX_INTEGER_BITS), 32);
      ASSERT_EQ(field_of(A, GxB_WILL_WAIT), 1);
    }
    EXPECT_EQ(since["merges"], 0U);
    EXPECT_LT(meter.allocated(), little);
  }
}

TEST_F(WriteCosts, ACopyIsCheapWithWritesWaiting) {
  const Matrix A = path(n);
  for (Index k = 0; k < n / 2; ++k) must(GrB_Matrix_setElement_INT64(A, 1, scattered(k, n), 0));
  const heap::Meter meter;

  const Matrix B = copy_of(A);
  must(GrB_Matrix_setElement_INT64(A, 2, 0, 0));
  must(GrB_Matrix_setElement_INT64(B, 3, 0, 0));
  EXPECT_LT(meter.allocated(), 4000);
  EXPECT_EQ(element_of(A, 0, 0), 2);
  EXPECT_EQ(element_of(B, 0, 0), 3);
}

TEST_F(WriteCosts, OneAssignLeavesALongVectorSparse) {
  Tuples tuples;
  for (Index k = 0; k < n; ++k) tuples.push_back({200 * k, 0, static_cast<double>(k)});
  const Vector v = vector_of(GrB_FP64, 200 * n);
  build_from(v, tuples);

  const Index i = 1;
  must(GrB_Vector_assign_FP64(v, nullptr, nullptr, 5, &i, 1, nullptr));
  finish(v);
  EXPECT_EQ(layout_of(as_matrix(v)), GxB_SPARSE);
  EXPECT_EQ(count_of(v), n + 1);
}

TEST_F(WriteCosts, AnObjectWithOneEntryIsOneSmallAllocation) {
  const heap::Meter meter;
  const Scalar s = scalar_of(GrB_FP64, 3);
  const Matrix A = matrix_of(GrB_FP64, n, n, {{5, 6, 7}});
  finish(A);

  EXPECT_EQ(element_of(A, 5, 6), 7);
  EXPECT_EQ(meter.requests(), 2);
  EXPECT_LT(meter.held(), 2 * 288);
}

TEST_F(WriteCosts, ASmallCallAllocatesLittleButItsResult) {
  Items left;
  Items right;
  for (Index k = 0; k < 40; ++k) {
    left.push_back({2 * k, 1.0 * k});
    right.push_back({3 * k, 2.0 * k});
  }

  const auto requests_of_sum = [](const Vector& u, const Vector& v, Index size) {
    const Vector w = vector_of(GrB_FP64, size);
    const auto add = [&] {
      must(GrB_Vector_eWiseAdd_BinaryOp(w, nullptr, nullptr, GrB_PLUS_FP64, u, v, nullptr));
    };
    add();

    const heap::Meter meter;
    add();
    return meter.requests();
  };

  EXPECT_LE(requests_of_sum(vector_of(GrB_FP64, n, left), vector_of(GrB_FP64, n, right), n), 4);
  EXPECT_LE(requests_of_sum(ramp(40), ramp(40), 40), 1);
}

}  // namespace
}  // namespace support::plain
