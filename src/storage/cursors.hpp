#pragma once

// Searches of a pattern that go on from where the last one ended.

#include "storage/pattern.hpp"

namespace tessera {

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

// The positions of places that are asked for in ascending order, in any layout.
class PlaceCursor {
 public:
  PlaceCursor(const Pattern& pattern, Index first_row)
      : pattern_(pattern), rows_(pattern, first_row) {}

  // `absent` if there is no entry.
  Index find(Index row, Index column) {
    if (pattern_.is_dense()) return pattern_.find(row, column);
    if (row != row_) rest_ = rows_.entries_of(row_ = row);

    const IndexArray& columns = pattern_.columns;
    constexpr Index nearby = 8;
    if (rest_.size() > nearby && columns[rest_.begin + nearby] < column)
      rest_.begin = columns.lower_bound(rest_, column);

    while (rest_.size() > 0 && columns[rest_.begin] < column) ++rest_.begin;
    return rest_.size() > 0 && columns[rest_.begin] == column ? rest_.begin : absent;
  }

 private:
  const Pattern& pattern_;
  RowCursor rows_;
  Index row_ = absent;
  Range rest_;  // of that row
};

}  // namespace tessera
