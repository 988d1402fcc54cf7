#pragma once

#include "kernels/kernel_set.hpp"
#include "storage/pattern.hpp"

namespace tessera {

// Calls visit(entries, the row of each) for blocks of a range of entries. The pattern is
// compressed, and its rows fit in 32 bits.
template <class Visitor>
void for_each_row_block(const Pattern& pattern, Range entries, const Visitor& visit) {
  if (entries.size() == 0) return;

  const bool suits_kernel =
      pattern.offsets.item_size() == sizeof(uint32_t) && pattern.lines() <= narrow_index_limit;
  const auto kernel = kernels<uint32_t>().masked.rows_of_entries;
  auto line = static_cast<uint32_t>(pattern.line_of_entry(entries.begin));

  for (Index first = entries.begin; first < entries.end; first += block_size) {
    const Range block{first, std::min(first + block_size, entries.end)};
    uint32_t rows[block_size + 2 * vector_slack];

    if (suits_kernel) {
      line = kernel(pattern.offsets.as<uint32_t>(), line, static_cast<uint32_t>(first),
                    block.size(), rows);
    } else {
      Index lines[block_size];
      pattern.find_lines(block, lines);
      std::copy_n(lines, block.size(), rows);
    }

    for (size_t k = 0; pattern.is_hypersparse() && k < block.size(); ++k)
      rows[k] = static_cast<uint32_t>(pattern.names[rows[k]]);
    visit(block, rows);
  }
}

}  // namespace tessera
