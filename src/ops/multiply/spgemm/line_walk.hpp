#pragma once

// How both phases of Gustavson's method go through the lines of A.

#include "kernels/spgemm/short_rows.hpp"
#include "ops/multiply/spgemm/inputs.hpp"

namespace tessera {

// Makes a block of the lines from the first on. It is empty if that one has too many entries.
template <class Ix>
void start_block(ShortRows<Ix>& block, const SpgemmInputs<Ix>& inputs, Range lines) {
  block.entries = inputs.product_row(lines.begin);
  block.starts[0] = 0;

  inputs.driver.offsets->visit([&](const auto* all) {
    const auto* const offsets = all + lines.begin;
    const size_t most = std::min<Index>(lines.size(), block_lines);
    size_t n = 0;
    for (; n < most; ++n) {
      const Index end = offsets[n + 1] - offsets[0];
      if (end > block_entries || offsets[n + 1] - offsets[n] > few_terms) break;
      block.starts[n + 1] = static_cast<uint32_t>(end);
    }
    block.lines = n;
    block.entries.end = offsets[n];
  });
}

// In order, calls take_short(lines, the first one's number in the block) for each run of short
// lines, and take_long(line) for each other line.
template <class Ix, class ShortTaker, class LongTaker>
void walk_lines(const SpgemmInputs<Ix>& inputs, Range lines, ShortRows<Ix>& block,
                void (*expand)(ShortRows<Ix>&), const ShortTaker& take_short,
                const LongTaker& take_long) {
  while (lines.size() > 0) {
    start_block(block, inputs, lines);
    if (block.lines == 0) {
      take_long(lines.begin++);
      continue;
    }

    expand(block);
    for (size_t first = 0; first < block.lines;) {
      const uint8_t* const flags = block.is_long + first;
      const size_t n = std::find(flags, flags + (block.lines - first), 1) - flags;
      if (n > 0) take_short(Range{lines.begin + first, lines.begin + first + n}, first);
      first += n;
      if (first < block.lines) take_long(lines.begin + first++);
    }
    lines.begin += block.lines;
  }
}

}  // namespace tessera
