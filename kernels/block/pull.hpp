#pragma once

// The loops of a pull that serve every semiring, at either width of index.

#include <cstddef>
#include <utility>

#include "algebra/value.hpp"
#include "runtime/index.hpp"

namespace tessera {

// Calls take(line, position in x, position in A) for the terms of n lines, or for the first of
// each. It leaves in `lines` the entries that it has not looked at, and returns how many it has.
template <bool stops_at_first, class Ix, class Finder, class Taker>
Index pull_terms(Range* lines, size_t n, const Ix* indices, const Finder& find_in_x,
                 const Taker& take) {
  Index visited = 0;
  for (size_t line = 0; line < n; ++line) {
    auto [p, end] = lines[line];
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

// Lists up to a block of rows so that short ones of one length come together. Then the ends of
// their loops can be predicted.
inline void order_by_length(const uint32_t* offsets, Range rows, uint32_t* __restrict order) {
  constexpr uint32_t longest = 15;
  const size_t n = rows.size();
  offsets += rows.begin;

  uint8_t lengths[block_size];
  for (size_t k = 0; k < n; ++k)
    lengths[k] = static_cast<uint8_t>(std::min(offsets[k + 1] - offsets[k], longest));

  uint32_t next[longest + 1] = {};
  for (size_t k = 0; k < n; ++k) ++next[lengths[k]];
  for (uint32_t length = 0, total = 0; length <= longest; ++length)
    total += std::exchange(next[length], total);
  for (size_t k = 0; k < n; ++k) order[next[lengths[k]]++] = static_cast<uint32_t>(rows.begin + k);
}

// Flags the rows that have entries, and are allowed.
inline void flag_rows(const uint32_t* offsets, Range rows, const uint8_t* allowed,
                      uint8_t* __restrict found) {
  for (Index row = rows.begin; row < rows.end; ++row) found[row] = offsets[row] < offsets[row + 1];
  for (Index row = rows.begin; allowed != nullptr && row < rows.end; ++row)
    found[row] &= allowed[row];
}

}  // namespace tessera
