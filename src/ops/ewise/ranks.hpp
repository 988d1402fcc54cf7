#pragma once

#include "storage/pattern.hpp"

namespace tessera {

// For each of at most block_size entries of one compressed pattern: how many entries of another
// come before its place, and whether that has one there. It takes no memory.
void find_ranks(const Pattern& pattern, Range entries, const Pattern& other, Index* ranks,
                uint8_t* is_there);

// The entries of rows that are asked for in ascending order. Where a row has none, its range still
// says how many come before it.
class RowCursor {
 public:
  RowCursor(const Pattern& pattern, Index first_row)
      : pattern_(pattern),
        lines_(pattern.lines()),
        line_(pattern.is_hypersparse() ? pattern.names.lower_bound({0, lines_}, first_row) : 0) {}

  Range entries_of(Index row) {
    if (!pattern_.is_hypersparse()) return pattern_.line_entries(row);

    constexpr Index nearby = 8;
    for (const Index far = line_ + nearby; line_ < lines_ && pattern_.names[line_] < row; ++line_) {
      if (line_ == far) line_ = pattern_.names.lower_bound({line_, lines_}, row) - 1;
    }
    const bool is_stored = line_ < lines_ && pattern_.names[line_] == row;
    return {pattern_.offsets[line_], pattern_.offsets[line_ + is_stored]};
  }

 private:
  const Pattern& pattern_;
  Index lines_;
  Index line_;
};

}  // namespace tessera
