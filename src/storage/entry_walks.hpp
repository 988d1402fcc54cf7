#pragma once

// Parallel walks over a pattern in the sparse layout, in which one thread has all of a line.

#include "runtime/threads.hpp"
#include "storage/pattern.hpp"

namespace tessera {

// Part `part` of `parts` ranges of lines, which have about equal sums of their lines and entries.
Range balanced_rows(const Pattern& pattern, size_t part, size_t parts);

// Calls visit(row, first position, end position) for each row. The indices must be 32 bits wide.
template <class Visitor>
void walk_rows(const Pattern& pattern, const Visitor& visit) {
  const uint32_t* offsets = pattern.offsets.as<uint32_t>();
  const Chunks parts(pattern.entries() + pattern.nrows);

  parts.run([&](size_t part, Range /*range*/) {
    const Visitor own = visit;
    const Range rows = balanced_rows(pattern, part, parts.count());
    for (auto row = static_cast<uint32_t>(rows.begin); row < rows.end; ++row) {
      own(row, offsets[row], offsets[row + 1]);
    }
  });
}

// Calls visit(row, column, position) for each entry.
template <class Visitor>
void walk_by_row(const Pattern& pattern, const Visitor& visit) {
  walk_rows(pattern, [visit, columns = pattern.columns.as<uint32_t>()](uint32_t row, uint32_t first,
                                                                       uint32_t end) {
    for (uint32_t p = first; p < end; ++p) visit(row, columns[p], p);
  });
}

// Calls visit(column, row, position). Each thread passes every row, so there are only as many as
// the entries outweigh the rows.
template <class Visitor>
void walk_by_column(const Pattern& pattern, const Visitor& visit) {
  const uint32_t* offsets = pattern.offsets.as<uint32_t>();
  const uint32_t* columns = pattern.columns.as<uint32_t>();
  const int parts = static_cast<int>(std::clamp<Index>(pattern.entries() / (pattern.nrows + 1), 1,
                                                       Chunks(pattern.entries()).threads()));

  run_tasks(parts, parts, Schedule::fixed, [&](size_t part, int /*thread*/) {
    const Visitor own = visit;
    const Range mine = share_of(pattern.ncols, part, parts);

    for (uint32_t row = 0; row < pattern.nrows; ++row) {
      uint32_t p = offsets[row];
      const uint32_t end = offsets[row + 1];
      if (p == end || columns[end - 1] < mine.begin) continue;
      if (columns[p] < mine.begin) p = pattern.columns.lower_bound({p, end}, mine.begin);

      for (; p < end && columns[p] < mine.end; ++p) own(columns[p], row, p);
    }
  });
}

// The rows of a compressed pattern that have entries, as the columns of one row. It is kept.
PatternPtr filled_rows(const Pattern& pattern);

// The same for the columns of one in the sparse layout. It is dense.
PatternPtr filled_columns(const Pattern& pattern);

// Whether that needs no pass over the entries.
bool has_filled_columns(const Pattern& pattern);

}  // namespace tessera
