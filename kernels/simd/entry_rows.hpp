#pragma once

#include "kernels/simd/simd.hpp"

namespace tessera::TESSERA_ISA {

// Writes the row of each of n entries from `first` on, and up to a vector more. Returns the last
// one's. `row` is the first entry's row or any before it.
//
// Each row writes its number at its first entry, over those of the empty rows before it, and a
// running maximum spreads the numbers.
[[gnu::noinline]] inline Ix rows_of_entries(const Ix* offsets, Ix row, Ix first, size_t n,
                                            Ix* rows) {
  size_t next = size_t{row} + 1;
  while (offsets[next] <= first) ++next;

  __builtin_memset(rows, 0, (n + lanes) * sizeof(Ix));
  Vec before = splat(static_cast<Ix>(next - 1));
  for (size_t start = offsets[next] - first; start < n; start = offsets[++next] - first) {
    rows[start] = static_cast<Ix>(next);
  }

  for (size_t t = 0; t < n; t += lanes) {
    const Vec spread = running_max(load(rows + t));
    Ix own[lanes];
    store(own, spread);
    store(rows + t, select(less(spread, before), before, spread));

    const Vec highest = splat(own[lanes - 1]);
    before = select(less(highest, before), before, highest);
  }

  return static_cast<Ix>(next - 1);
}

}  // namespace tessera::TESSERA_ISA
