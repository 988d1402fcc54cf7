#pragma once

// The loops of a pull that serve every semiring, at either width of index.

#include <algorithm>
#include <cstddef>
#include <utility>

#include "runtime/index.hpp"

namespace tessera {

// Calls take(line, position in x, position in A) for the terms of n lines: for the first of
// each, or for those among its next `most` entries. It leaves in `lines` the entries that it has
// not looked at, and returns how many it has.
template <bool stops_at_first, class Ix, class Finder, class Taker>
Index pull_terms(Range* lines, size_t n, Index most, const Ix* indices, const Finder& find_in_x,
                 const Taker& take) {
  Index visited = 0;
  for (size_t line = 0; line < n; ++line) {
    auto [p, end] = lines[line];
    if (!stops_at_first) end = p + std::min(end - p, most);
    while (p < end) {
      const Index in_x = find_in_x(indices[p++]);
      if (in_x == absent) continue;

      take(line, in_x, p - 1);
      if (stops_at_first) break;
    }
    visited += p - std::exchange(lines[line].begin, p);
  }
  return visited;
}

// Flags the rows that have entries, and are allowed.
inline void flag_rows(const uint32_t* offsets, Range rows, const uint8_t* allowed,
                      uint8_t* __restrict found) {
  for (Index row = rows.begin; row < rows.end; ++row) found[row] = offsets[row] < offsets[row + 1];
  for (Index row = rows.begin; allowed != nullptr && row < rows.end; ++row)
    found[row] &= allowed[row];
}

}  // namespace tessera
