#pragma once

#include <algorithm>
#include <atomic>
#include <memory>

#include "runtime/lock.hpp"
#include "storage/derived.hpp"
#include "storage/index_array.hpp"
#include "storage/line_directory.hpp"

namespace tessera {

// The first two are "compressed", and the others "dense".
enum class Layout {
  hypersparse = 1,  // stores the rows that have entries, and their names
  sparse = 2,       // stores every row
  bitmap = 4,       // stores a flag for every place
  full = 8,         // has an entry at every place
};

enum class Symmetry { unknown, no, yes };
enum class Diagonal : uint8_t { unknown, no, yes };

// Where a matrix has entries, row by row with ascending columns. It never changes while shared.
//
// A "position" says where an entry's value is stored. In a compressed layout the entries have
// consecutive positions; in a dense one every place has one, row * ncols + column.
// A "line" is the ordinal of a stored row: the row itself, unless the layout is hypersparse. There
// a line is empty only if a client gave it so.
struct Pattern {
  // A defaulted one would zero all of it first, which takes as long as making a small pattern.
  Pattern() {}

  Index nrows = 0;
  Index ncols = 0;
  Layout layout = Layout::hypersparse;
  IndexArray names;    // the row of each line, if hypersparse
  IndexArray offsets;  // where each line starts in `columns`, and where the last one ends
  IndexArray columns;
  Buffer<uint8_t> flags;  // of a bitmap: 1 at each position that has an entry, otherwise 0
  Index dense_entries = 0;

  Forms forms;
  mutable Lock transposing;
  mutable std::atomic<bool> was_compressed = false;

  // What has been learned of a compressed pattern, whose entries never change in place.
  mutable std::atomic<Symmetry> symmetry = Symmetry::unknown;
  mutable std::atomic<Diagonal> diagonal = Diagonal::unknown;
  mutable std::atomic<Index> known_longest_row = absent;
  LazyLineDirectory directory;

  template <class Form = Pattern>
  Derived<Form> form(FormKind kind) const {
    return {{forms, kind}};
  }

  Shape shape() const { return {nrows, ncols}; }
  bool is_hypersparse() const { return layout == Layout::hypersparse; }
  bool is_dense() const { return layout >= Layout::bitmap; }
  bool is_full() const { return layout == Layout::full; }

  Index entries() const { return is_dense() ? dense_entries : columns.size(); }
  Index positions() const { return is_dense() ? shape().places() : columns.size(); }
  size_t bytes() const { return names.bytes() + offsets.bytes() + columns.bytes() + flags.size(); }

  bool is_borrowed() const;

  // Whether all its indices and offsets, if it has any, are 64 bits wide.
  bool is_wide() const;

  // The position of an entry, or `absent`.
  Index find(Index row, Index column) const {
    if (!is_dense()) return columns.find(row_entries(row), column);

    const Index position = (row * ncols + column) & INT64_MAX;  // only iso values wrap it
    return is_full() || flags[position] ? position : absent;
  }

  // The same for one of many places that come in no order. It may lie outside the shape.
  [[gnu::always_inline]] Index look_up(Index row, Index column) const {
    if (row >= nrows || column >= ncols) return absent;
    if (is_dense()) return find(row, column);

    const Index line = is_hypersparse() ? directory.line_of(names, row) : row;
    return line != absent ? columns.find_cold(line_entries(line), column) : absent;
  }

  // The row and column of each position in a range.
  void locate(Range range, Index* rows, Index* columns_found) const;

  // Calls visit(line, positions) for each row's share of a range of positions.
  template <class Visitor>
  void for_each_run(Range range, const Visitor& visit) const {
    if (range.size() == 0) return;

    for (Index line = is_dense() ? range.begin / ncols : line_of_entry(range.begin);
         range.begin < range.end; ++line) {
      const Index end = std::min(is_dense() ? (line + 1) * ncols : offsets[line + 1], range.end);
      if (end > range.begin) visit(line, Range{range.begin, end});
      range.begin = end;
    }
  }

  // The rest is for the compressed layouts alone.

  Index lines() const { return offsets.size() - 1; }
  Index row_of_line(Index line) const { return is_hypersparse() ? names[line] : line; }
  Range line_entries(Index line) const { return {offsets[line], offsets[line + 1]}; }

  // `absent` if the row is not stored.
  Index line_of_row(Index row) const {
    return is_hypersparse() ? names.find({0, lines()}, row) : row;
  }

  // The lines of a range of rows.
  Range lines_within(Range rows) const {
    if (!is_hypersparse()) return rows;
    return {names.lower_bound({0, lines()}, rows.begin), names.lower_bound({0, lines()}, rows.end)};
  }

  Range row_entries(Index row) const {
    const Index line = line_of_row(row);
    return line == absent ? Range{} : line_entries(line);
  }

  Index line_of_entry(Index entry) const {
    return offsets.lower_bound({0, lines()}, entry + 1) - 1;
  }

  // The same for each of a range.
  void find_lines(Range range, Index* found) const;

  // The position that each of at most block_size entries would have in a dense layout.
  void find_places(Range range, Index* places) const;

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

// Empty if the shape has no places.
PatternPtr full_pattern(Shape shape);

// From a flag for every place, `entries` of which are set.
PatternPtr bitmap_pattern(Shape shape, Buffer<uint8_t> flags, Index entries);

// A compressed pattern in the other compressed layout.
PatternPtr relisted(const Pattern& pattern);

enum class Width { narrowest, wide, same };

// A copy with arrays of its own.
std::shared_ptr<Pattern> copy_of(const Pattern& pattern, Width width = Width::narrowest);

// A compressed pattern with arrays no wider than need be. A client's are converted just once.
PatternPtr native(const PatternPtr& pattern);

// Whether so few entries are better off in the hypersparse layout than in the sparse one.
bool suits_hypersparse(Index nrows, Index entries);

// A pattern that has its columns and the layout that suits them, but no rows yet.
std::shared_ptr<Pattern> start_pattern(Index nrows, Index ncols, IndexArray columns);

// From the offsets of every row. Like the next, it picks the layout.
PatternPtr pattern_from_offsets(Index nrows, Index ncols, IndexArray offsets, IndexArray columns);

// Of one row.
PatternPtr row_pattern(Index ncols, IndexArray columns);

// From runs of entries, run r being in row names[r] and starting at offsets[r]. The names ascend,
// but may repeat, and a run may be empty.
PatternPtr pattern_from_runs(Index nrows, Index ncols, const IndexArray& names,
                             const IndexArray& offsets, IndexArray columns);

}  // namespace tessera
