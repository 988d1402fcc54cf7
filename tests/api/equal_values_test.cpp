// A build from equal values is stored as one value, and the client never sees that.

#include <atomic>
#include <functional>

#include "support/exchange.hpp"
#include "support/heap.hpp"
#include "support/packed.hpp"
#include "support/plain.hpp"

namespace support {
namespace {

using namespace plain;

std::atomic<Index> calls;

void count_one(void* z, const void* /*x*/) {
  *static_cast<double*>(z) = static_cast<double>(++calls);
}

void count_pair(void* z, const void* x, const void* /*y*/) {
  count_one(z, x);
}

class BuildsFromEqualValues : public MeteredInEachMode {
 protected:
  // Twos on the diagonal.
  static Matrix built(Index n, bool from_scalar = false) {
    std::vector<Index> places(n);
    for (Index k = 0; k < n; ++k) places[k] = k;

    Matrix A = matrix_of(GrB_FP64, n, n);
    if (from_scalar) {
      must(GxB_Matrix_build_Scalar(A, places.data(), places.data(), scalar_of(GrB_FP64, 2), n));
    } else {
      must(GrB_Matrix_build_FP64(A, places.data(), places.data(), std::vector(n, 2.0).data(), n,
                                 nullptr));
    }
    return A;
  }

  static size_t bytes_of(GrB_Matrix A) {
    size_t bytes = 0;
    must(GxB_Matrix_memoryUsage(&bytes, A));
    return bytes;
  }

  static Index calls_of_an_apply(GrB_Matrix A) {
    UnaryOp op;
    must(GrB_UnaryOp_new(op.place(), count_one, GrB_FP64, GrB_FP64));
    calls = 0;
    must(GrB_Matrix_apply(A, nullptr, nullptr, op, A, nullptr));
    return calls;
  }
};
RUN_IN_EACH_MODE(BuildsFromEqualValues);

TEST_P(BuildsFromEqualValues, AreNotIsoUnlessTheClientAsksForThat) {
  const Matrix A = built(100);
  bool iso = true;
  must(GxB_Matrix_iso(&iso, A));
  EXPECT_FALSE(iso);
  EXPECT_EQ(property(A, GxB_ISO), 0);
  EXPECT_EQ(property(built(1), GxB_ISO), 0);
  EXPECT_EQ(property(built(100, true), GxB_ISO), 1);
  EXPECT_EQ(bytes_of(A), bytes_of(built(100, true)) + 100 * sizeof(double));

  must(GrB_Matrix_set_INT32(A, true, GxB_ISO));
  EXPECT_EQ(property(A, GxB_ISO), 1);
  EXPECT_EQ(calls_of_an_apply(A), 1U);
}

TEST_P(BuildsFromEqualValues, KeepOthersFromAnyPlaceOn) {
  constexpr Index n = 24;
  std::vector<Index> places(n);
  for (Index k = 0; k < n; ++k) places[k] = k;

  for (Index first_three = 1; first_three < n; ++first_three) {
    std::vector values(n, 3.0);
    std::fill_n(values.begin(), first_three, 2.0);
    const Matrix A = matrix_of(GrB_FP64, n, n);
    must(GrB_Matrix_build_FP64(A, places.data(), places.data(), values.data(), n, nullptr));

    double sum = 0;
    must(GrB_Matrix_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, A, nullptr));
    EXPECT_EQ(sum, 3 * n - first_three);
  }
}

TEST_P(BuildsFromEqualValues, AUsersOperatorIsCalledForEachEntry) {
  BinaryOp op;
  Semiring semiring;
  must(GrB_BinaryOp_new(op.place(), count_pair, GrB_FP64, GrB_FP64, GrB_FP64));
  must(GrB_Semiring_new(semiring.place(), GrB_PLUS_MONOID_FP64, op));
  const Matrix one = filled_matrix(GrB_FP64, 1, 1, 3);

  const std::function<GrB_Info(GrB_Matrix, GrB_Matrix)> uses[] = {
      [&](auto A, auto iso) {
        return GrB_Matrix_eWiseMult_BinaryOp(iso, nullptr, nullptr, op, iso, A, nullptr);
      },
      [&](auto A, auto iso) {
        return GrB_Matrix_eWiseAdd_BinaryOp(iso, nullptr, nullptr, op, A, iso, nullptr);
      },
      [&](auto A, auto iso) {
        return GrB_Matrix_apply_BinaryOp2nd_FP64(iso, nullptr, nullptr, op, A, 1, nullptr);
      },
      [&](auto A, auto iso) { return GrB_transpose(A, nullptr, op, iso, nullptr); },
      [&](auto A, auto iso) { return GrB_transpose(iso, nullptr, op, A, nullptr); },
      [&](auto A, auto iso) { return GrB_mxm(iso, nullptr, nullptr, semiring, A, iso, nullptr); },
      [&](auto A, auto iso) {
        return GrB_Matrix_kronecker_BinaryOp(iso, nullptr, nullptr, op, A, one, nullptr);
      },
  };

  for (const Index n : {5, 20000}) {
    EXPECT_EQ(calls_of_an_apply(built(n)), n);
    for (const auto& use : uses) {
      calls = 0;
      must(use(built(n), built(n, true)));
      EXPECT_EQ(calls, n) << "in use " << &use - uses;
    }
  }
}

TEST_P(BuildsFromEqualValues, StayApartInWhateverIsMadeOfThem) {
  constexpr Index n = 20000;
  const Matrix A = built(n);
  const std::function<GrB_Info(GrB_Matrix)> makers[] = {
      [&](auto C) { return GrB_transpose(C, nullptr, nullptr, A, nullptr); },
      [&](auto C) { return GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_FP64, A, nullptr); },
      [&](auto C) { return GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_TRIL, A, 0, nullptr); },
      [&](auto C) {
        return GrB_mxm(C, nullptr, nullptr, GrB_MIN_PLUS_SEMIRING_FP64, A, A, nullptr);
      },
      [&](auto C) { return GxB_Matrix_sort(C, nullptr, GrB_LT_FP64, A, nullptr); },
      [&](auto C) {
        return GxB_Matrix_concat(C, std::array<GrB_Matrix, 1>{A}.data(), 1, 1, nullptr);
      },
  };
  for (const auto& make : makers) {
    const Matrix C = matrix_of(GrB_FP64, n, n);
    must(make(C));
    EXPECT_EQ(property(C, GxB_ISO), 0);
    EXPECT_EQ(calls_of_an_apply(C), n) << "of maker " << &make - makers;
  }

  const Matrix copy = dup(A);
  must(GrB_Matrix_setElement_FP64(copy, 2, 0, 1));
  must(GxB_Matrix_reshape(copy, false, n / 2, 2 * n, nullptr));
  EXPECT_EQ(calls_of_an_apply(copy), n + 1);
  EXPECT_EQ(calls_of_an_apply(deserialized(serialize(A))), n);
}

TEST_P(BuildsFromEqualValues, WhatReadsOnlyTheirPatternIsIso) {
  const Matrix A = built(100);
  const Matrix C = built(100);
  must(GrB_mxm(C, nullptr, nullptr, GxB_ANY_PAIR_FP64, A, A, nullptr));
  EXPECT_EQ(property(C, GxB_ISO), 1);

  must(GrB_Matrix_clear(A));
  must(GrB_Matrix_assign_FP64(A, C, nullptr, 7, GrB_ALL, 0, GrB_ALL, 0, GrB_DESC_S));
  EXPECT_EQ(property(A, GxB_ISO), 1);
}

TEST_P(BuildsFromEqualValues, LeaveWithAValueForEachEntry) {
  Packed arrays(GxB_SPARSE, false);
  must(arrays.unpack(built(100)));
  EXPECT_FALSE(arrays.iso);
  EXPECT_EQ(static_cast<const double*>(arrays.x)[99], 2);

  Container c;
  must(GxB_Container_new(c.place()));
  must(GxB_unload_Matrix_into_Container(built(100), c, nullptr));
  EXPECT_FALSE(c->iso);
  EXPECT_EQ(total_of(c->x), 200);

  int32_t iso = 1;
  const std::string blob = serialize(built(100));
  must(GxB_Serialized_get_INT32(blob.data(), &iso, GxB_ISO, blob.size()));
  EXPECT_EQ(iso, 0);
}

TEST_P(BuildsFromEqualValues, CostNoMoreThanAnIsoMatrixDoes) {
  constexpr Index n = 100000;
  const auto held_after_work = [](bool from_scalar) {
    const heap::Meter meter;
    const Matrix A = deserialized(serialize(built(n, from_scalar)));
    const Matrix C = matrix_of(GrB_FP64, n, n);
    must(GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_FP64, A, nullptr));
    finish(C);
    return meter.held();
  };
  EXPECT_LT(held_after_work(false), held_after_work(true) + 1000);
}

}  // namespace
}  // namespace support
