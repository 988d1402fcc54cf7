#pragma once

#include "kernels/spgemm/rows.hpp"
#include "plan/spgemm/tiling.hpp"

namespace tessera {

bool needs_wide_indices(const SpgemmPatterns& patterns);

// Copies of those arrays of a pattern that the 64-bit kernels cannot read.
struct WideArrays {
  size_t bytes() const { return offsets.bytes() + columns.bytes(); }

  IndexArray offsets;
  IndexArray columns;
};

// A traversal's three patterns as its kernels want them: with indices of one width, and with rows
// that can be found without a search. Sparse patterns of that width are used as they are.
template <class Ix>
class SpgemmInputs {
 public:
  explicit SpgemmInputs(const SpgemmPatterns& given);

  // For a traversal in the saxpy form.
  ProductRow<Ix> product_row(Index line) const {
    return {driver.offsets[line], driver.offsets[line + 1], partners, visited};
  }

  SpgemmPatterns patterns;
  Rows<Ix> driver;
  Rows<Ix> held;
  Rows<Ix> visited;
  const Ix* partners;              // the visited line of each entry of the driver
  const Ix* held_lines = nullptr;  // of each line of the driver; null if they are the same

 private:
  using Widened = std::pair<const Pattern*, std::shared_ptr<const WideArrays>>;

  Rows<Ix> rows_of(const Pattern& pattern, Keep keep);

  List<Widened> widened_;
  List<PatternPtr> native_;
  IndexArray held_lines_;
  IndexArray visited_lines_;
};

}  // namespace tessera
