// A result that cannot fit is refused before it has filled the memory.

#include "memory/inputs.hpp"
#include "support/library.hpp"

namespace support::plain {
namespace {

class HopelessResults : public Metered {
 protected:
  // The call may be deferred, so the wait is part of it.
  static void expect_refused_early(const Matrix& C, const std::function<GrB_Info()>& call) {
    heap::refuse_above(512 * MiB);
    const heap::Meter meter;
    GrB_Info info = call();
    if (info == GrB_SUCCESS) info = GrB_Matrix_wait(C, GrB_MATERIALIZE);

    EXPECT_EQ(info, GrB_OUT_OF_MEMORY);
    EXPECT_TRUE(contains(tessera_last_error(), "out of memory"));
    EXPECT_LT(meter.peak(), 16 * MiB);
  }
};

// Vertex 0 is joined to the others, which are `stride` apart.
Matrix star(Index vertices, Index stride = 1) {
  Tuples edges;
  for (Index k = 1; k < vertices; ++k) {
    edges.push_back({0, k * stride, 1});
    edges.push_back({k * stride, 0, 2});
  }

  Matrix A = matrix_of(GrB_FP64, vertices * stride, vertices * stride);
  build_from(A, edges);
  return A;
}

GrB_Info square(GrB_Matrix C, GrB_Matrix M, GrB_Matrix A, GrB_Descriptor desc = nullptr) {
  return GrB_mxm(C, M, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, desc);
}

TEST_F(HopelessResults, TheSquareOfAStar) {
  constexpr Index n = 100'000;
  for (const Index stride : {Index{1}, Index{1} << 40}) {
    const Matrix A = star(n, stride);
    for (GrB_Descriptor desc : {GrB_Descriptor{}, GrB_DESC_T1, GrB_DESC_SC, GrB_DESC_C}) {
      const Matrix C = matrix_of(GrB_FP64, n * stride, n * stride);
      const bool has_mask = desc == GrB_DESC_SC || desc == GrB_DESC_C;
      expect_refused_early(C,
                           [&] { return square(C, has_mask ? GrB_Matrix{A} : nullptr, A, desc); });
    }
  }
}

TEST_F(HopelessResults, OneWhosePatternAloneWouldFit) {
  const Matrix A = star(8000);
  const Matrix C = matrix_of(GrB_FP64, 8000, 8000);
  expect_refused_early(C, [&] { return square(C, nullptr, A); });
}

TEST_F(HopelessResults, AKroneckerProduct) {
  const Matrix A = star(4000);
  const Matrix C = matrix_of(GrB_FP64, 16'000'000, 16'000'000);
  expect_refused_early(C, [&] {
    return GrB_Matrix_kronecker_BinaryOp(C, nullptr, nullptr, GrB_TIMES_FP64, A, A, nullptr);
  });
}

TEST_F(HopelessResults, AnOuterProduct) {
  constexpr Index n = 50'000;
  const Matrix u = ones(n, 1);
  const Matrix C = matrix_of(GrB_FP64, n, n);
  expect_refused_early(C, [&] {
    return GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, u, u, GrB_DESC_T1);
  });
}

TEST_F(HopelessResults, AnExtractThatRepeatsItsIndices) {
  const std::vector<Index> hub(20'000, 0);
  const Matrix A = star(20'000);
  const Matrix C = matrix_of(GrB_FP64, hub.size(), 20'000);
  expect_refused_early(C, [&] {
    return GrB_Matrix_extract(C, nullptr, nullptr, A, hub.data(), hub.size(), GrB_ALL, 20'000,
                              nullptr);
  });

  const std::vector<Index> leaf(20'000, 1);
  const Matrix D = matrix_of(GrB_FP64, hub.size(), leaf.size());

  // The smaller is held as a bitmap.
  for (const Index vertices : {8, 500}) {
    const Matrix small = star(vertices);
    expect_refused_early(D, [&] {
      return GrB_Matrix_extract(D, nullptr, nullptr, small, hub.data(), hub.size(), leaf.data(),
                                leaf.size(), nullptr);
    });
  }
}

TEST_F(HopelessResults, AConcatenationThatRepeatsABitmap) {
  constexpr Index side = 400;
  constexpr Index across = 30;
  const Matrix tile = ones(side, side);
  must(GrB_Matrix_setElement_FP64(tile, 2, 0, 0));
  must(GrB_Matrix_removeElement(tile, 1, 1));
  must(GrB_Matrix_wait(tile, GrB_MATERIALIZE));

  const std::vector<GrB_Matrix> tiles(across * across, tile);
  const Matrix C = matrix_of(GrB_FP64, side * across, side * across);
  expect_refused_early(C,
                       [&] { return GxB_Matrix_concat(C, tiles.data(), across, across, nullptr); });
}

TEST_F(HopelessResults, AScalarAssignedToMostOfAMatrix) {
  constexpr Index n = 50'000;
  const Matrix C = star(n);
  const Index range[] = {1, n - 1};
  expect_refused_early(C, [&] {
    return GrB_Matrix_assign_FP64(C, nullptr, nullptr, 5, range, GxB_RANGE, range, GxB_RANGE,
                                  nullptr);
  });
}

TEST_F(HopelessResults, AreNotMistakenForThoseThatFit) {
  constexpr Index n = 2000;
  const Matrix A = star(n);
  const Matrix C = matrix_of(GrB_FP64, n, n, {}, {GxB_SPARSE});

  leave_only(52 * MiB);
  must(square(C, nullptr, A));
  EXPECT_EQ(count_of(C), (n - 1) * (n - 1) + 1);

  // A mask leaves little of a square that would not fit.
  const Matrix large = star(100'000);
  const Matrix D = matrix_of(GrB_FP64, 100'000, 100'000);
  heap::relent();
  must(square(D, matrix_of(GrB_BOOL, 100'000, 100'000, {{5, 7, 1}}), large));
  EXPECT_TRUE(has(D, {{5, 7, 2}}));
}

using HopelessWithoutACap = Library;

TEST_F(HopelessWithoutACap, IsRefusedByTheMachinesMemory) {
  constexpr Index n = 1'000'000;
  const Matrix C = matrix_of(GrB_FP64, n, n);
  const Matrix A = star(n);
  must(square(C, nullptr, A));
  EXPECT_EQ(GrB_Matrix_wait(C, GrB_MATERIALIZE), GrB_OUT_OF_MEMORY);
}

}  // namespace
}  // namespace support::plain
