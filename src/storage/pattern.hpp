#pragma once

#include <algorithm>
#include <atomic>
#include <memory>

#include "storage/derived.hpp"
#include "storage/index_array.hpp"

namespace tessera {

enum class Layout {
  hypersparse,  // stores the rows that have entries, and their names
  sparse,       // stores every row; used only where there are few rows for each entry
};

enum class Symmetry { unknown, no, yes };

// Where a matrix has entries, row by row with ascending columns. It never changes once shared.
// A "line" is the ordinal of a stored row: the row itself, unless the layout is hypersparse.
struct Pattern {
  Index nrows = 0;
  Index ncols = 0;
  Layout layout = Layout::hypersparse;
  IndexArray names;    // the row of each line, if hypersparse
  IndexArray offsets;  // where each line starts in `columns`, and where the last one ends
  IndexArray columns;

  // What has been learned or built so far.
  Derived<Pattern> transpose;
  mutable std::atomic<Symmetry> symmetry = Symmetry::unknown;
  mutable std::atomic<Index> known_longest_row = absent;

  // The modelled nanoseconds that operations have lost for want of those forms.
  mutable std::atomic<double> regret = 0;

  bool is_hypersparse() const { return layout == Layout::hypersparse; }
  Index entries() const { return columns.size(); }
  Index lines() const { return offsets.size() - 1; }
  size_t bytes() const { return names.bytes() + offsets.bytes() + columns.bytes(); }

  Index row_of_line(Index line) const { return is_hypersparse() ? names[line] : line; }
  Range line_entries(Index line) const { return {offsets[line], offsets[line + 1]}; }

  // `absent` if the row is not stored.
  Index line_of_row(Index row) const {
    return is_hypersparse() ? names.find({0, lines()}, row) : row;
  }

  Range row_entries(Index row) const {
    const Index line = line_of_row(row);
    return line == absent ? Range{} : line_entries(line);
  }

  Index line_of_entry(Index entry) const {
    return offsets.lower_bound({0, lines()}, entry + 1) - 1;
  }

  // The position of an entry, or `absent`.
  Index find(Index row, Index column) const { return columns.find(row_entries(row), column); }

  // How many entries come before a place, whether or not there is one at it.
  Index entries_before(Index row, Index column) const;

  Index longest_row() const;

  // Calls visit(row, entries) for each row's share of a range of entries.
  template <class Visitor>
  void for_each_row(Range range, const Visitor& visit) const {
    if (range.size() == 0) return;

    for (Index line = line_of_entry(range.begin); range.begin < range.end; ++line) {
      const Index end = std::min(offsets[line + 1], range.end);
      if (end > range.begin) visit(row_of_line(line), Range{range.begin, end});
      range.begin = end;
    }
  }
};

using PatternPtr = std::shared_ptr<const Pattern>;

PatternPtr empty_pattern(Index nrows, Index ncols);

// From the offsets of every row. Like the next, it picks the layout.
PatternPtr pattern_from_offsets(Index nrows, Index ncols, IndexArray offsets, IndexArray columns);

// From runs of entries, run r being in row names[r] and starting at offsets[r]. The names ascend,
// but may repeat, and a run may be empty.
PatternPtr pattern_from_runs(Index nrows, Index ncols, const IndexArray& names,
                             const IndexArray& offsets, IndexArray columns);

}  // namespace tessera
