// Whatever layout a vector has, or falls into on its way, the kernel that the planner picks gets
// the one that it takes.

#include "support/library.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

using KernelLayouts = OnEachIsa;
RUN_ON_EACH_ISA(KernelLayouts);

constexpr Index n = 2000;
constexpr Index width = 7;

// Row i of the band has the columns i + 1 to i + width.
Items doubled_band_times(const Items& u) {
  std::map<Index, double> sums;
  for (const auto& [k, x] : u) {
    for (Index d = 1; d <= width; ++d) sums[(k + n - d) % n] += 2 * x;
  }

  Items product;
  for (const auto& [i, sum] : sums) product.push_back({i, sum});
  return product;
}

TEST_P(KernelLayouts, AnIsoMatrixTimesAVectorOfAnyDensityAndLayout) {
  const Counters counted;
  for (const Index entries : {2, 10, 40, 79, 81, 400, 1000, 2000}) {
    Items items;
    for (Index k = 0; k < entries; ++k)
      items.push_back({k * (n / entries), static_cast<double>(k % 5 + 1)});

    for (const int sparsity : {GxB_AUTO_SPARSITY, int{GxB_SPARSE}, int{GxB_BITMAP}}) {
      const Matrix A = matrix_of(GrB_FP64, n, n);
      must(GrB_Matrix_assign_FP64(A, band(n, width), nullptr, 2, GrB_ALL, n, GrB_ALL, n,
                                  GrB_DESC_S));
      const Vector u = vector_of(GrB_FP64, n, items, {sparsity});
      finish(A);
      finish(u);

      const Vector w = vector_of(GrB_FP64, n);
      must(GrB_mxv(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, u, nullptr));
      EXPECT_TRUE(has(w, doubled_band_times(items))) << entries << " entries, layout " << sparsity;
    }
  }
  EXPECT_GT(counted["pulls"], 0U);
}

}  // namespace
}  // namespace support::plain
