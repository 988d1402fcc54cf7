// With sixty-four threads, work is spread over them, and memory is not threads times a dimension.

#include <functional>

#include "support/heap.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

using ManyThreads = Metered;

constexpr Index n = Index{1} << 18;

// Each row has four entries that lie far apart.
Matrix scattered(Index multiplier) {
  Tuples tuples;
  for (Index i = 0; i < n; ++i) {
    for (Index k = 0; k < 4; ++k)
      tuples.push_back({i, (i * multiplier + k * (n / 4 + 1)) % n, 1.0 + (i + k) % 5});
  }
  Matrix A = matrix_of(GrB_FP64, n, n);
  build_from(A, tuples);
  return A;
}

struct Cost {
  int64_t peak_bytes;
  uint64_t parallel_regions;
  double total;
};

// It writes either the matrix C or the vector w.
using Call = std::function<GrB_Info(GrB_Matrix C, GrB_Vector w, GrB_Matrix A, GrB_Matrix B)>;

Cost cost_of(const Call& call, const Matrix& A, const Matrix& B, const char* threads) {
  force({{"threads", threads}, {"keep", "never"}});
  const Matrix C = matrix_of(GrB_FP64, n, n);
  const Vector w = vector_of(GrB_FP64, n);

  const Counters counted;
  const heap::Meter meter;
  must(call(C, w, A, B));
  finish(C);
  finish(w);
  return {meter.peak(), counted["parallel_regions"], total_of(C) + total_of(w)};
}

TEST_F(ManyThreads, EachOperationUsesThemInLittleMoreMemoryThanOne) {
  const Matrix left = scattered(40'503);
  const Matrix right = scattered(12'345);
  const Vector full = ramp(n);
  const Vector sparse = vector_of(GrB_FP64, n);
  must(GrB_Vector_select_INT64(sparse, nullptr, nullptr, GrB_ROWLE, full, n / 8, nullptr));
  finish(sparse);

  std::vector<Index> shuffled(n);
  for (Index k = 0; k < n; ++k) shuffled[k] = k * 7919 % n;

  const GrB_Semiring semiring = GrB_PLUS_TIMES_SEMIRING_FP64;
  const std::pair<const char*, Call> calls[] = {
      {"mxm", [&](auto C, auto, auto A,
                  auto B) { return GrB_mxm(C, nullptr, nullptr, semiring, A, B, nullptr); }},
      {"masked mxm", [&](auto C, auto, auto A,
                         auto B) { return GrB_mxm(C, A, nullptr, semiring, A, B, GrB_DESC_S); }},
      {"complemented mxm",
       [&](auto C, auto, auto A, auto B) {
         return GrB_mxm(C, A, nullptr, GrB_MAX_PLUS_SEMIRING_INT16, A, B, GrB_DESC_SC);
       }},
      {"mxv", [&](auto, auto w, auto A,
                  auto) { return GrB_mxv(w, nullptr, nullptr, semiring, A, full, nullptr); }},
      {"vxm", [&](auto, auto w, auto A,
                  auto) { return GrB_vxm(w, nullptr, nullptr, semiring, sparse, A, nullptr); }},
      {"transpose",
       [&](auto C, auto, auto A, auto) { return GrB_transpose(C, nullptr, nullptr, A, nullptr); }},
      {"add",
       [&](auto C, auto, auto A, auto B) {
         return GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, GrB_PLUS_FP64, A, B, nullptr);
       }},
      {"select",
       [&](auto C, auto, auto A, auto) {
         return GrB_Matrix_select_FP64(C, nullptr, nullptr, GrB_VALUEGT_FP64, A, 2, nullptr);
       }},
      {"extract",
       [&](auto C, auto, auto A, auto) {
         return GrB_Matrix_extract(C, nullptr, nullptr, A, shuffled.data(), n, shuffled.data(), n,
                                   nullptr);
       }},
      {"assign",
       [&](auto C, auto, auto A, auto) {
         return GrB_Matrix_assign(C, nullptr, nullptr, A, shuffled.data(), n, shuffled.data(), n,
                                  nullptr);
       }},
      {"column sums", [&](auto, auto w, auto A, auto) {
         return GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_PLUS_MONOID_FP64, A, GrB_DESC_T0);
       }}};

  // A byte for each column in each thread would take this.
  constexpr int64_t most_added = 64 * n;

  for (const auto& [name, call] : calls) {
    SCOPED_TRACE(name);
    const Cost alone = cost_of(call, left, right, "1");
    const Cost shared = cost_of(call, left, right, "64");
    EXPECT_EQ(shared.total, alone.total);
    EXPECT_GT(shared.parallel_regions, 0U);
    EXPECT_LT(shared.peak_bytes, alone.peak_bytes + most_added);
  }
}

}  // namespace
}  // namespace support::plain
