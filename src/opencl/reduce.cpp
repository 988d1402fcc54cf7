#include "opencl/reduce.hpp"

namespace tessera::opencl {
namespace {

// The values that one task of a total adds up.
constexpr uint32_t run_length = 4096;

Block sums_of_runs(const Function& add, const Block& A, const Buffer& offsets, uint32_t runs,
                   const Bins& bins) {
  Device& device = A.device();
  const Fold fold{.terms = Terms::values,
                  .tasks = runs,
                  .bins = bins,
                  .found = device.allocate(runs),
                  .offsets = offsets,
                  .flags = A.pattern->flags,
                  .a = cast(A, add.z)};
  const Semiring sum{add, Function::identity(add.z)};
  return {dense_pattern(device, runs, 1, fold.found), fold.run(device, sum)};
}

Block sums_of_equal_runs(const Function& add, const Block& A, uint32_t runs, uint32_t length) {
  const Buffer offsets = sequence(A.device(), runs + 1, length, A.pattern->size());
  return sums_of_runs(add, A, offsets, runs, uniform_bins(A.device(), runs, length));
}

}  // namespace

Block row_sums(const Function& add, const Block& A) {
  const Pattern& pattern = *A.pattern;
  if (pattern.is_dense()) return sums_of_equal_runs(add, A, pattern.nrows, pattern.ncols);
  return sums_of_runs(add, A, pattern.offsets, pattern.nrows, bins_of_rows(pattern));
}

Block total_of(const Function& add, const Block& A) {
  const uint32_t n = A.pattern->size();
  if (n <= run_length) return sums_of_equal_runs(add, A, 1, n);
  return total_of(add, sums_of_equal_runs(add, A, (n + run_length - 1) / run_length, run_length));
}

}  // namespace tessera::opencl
