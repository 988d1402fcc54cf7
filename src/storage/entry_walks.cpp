#include "storage/entry_walks.hpp"

#include "storage/layouts.hpp"

namespace tessera {
namespace {

PatternPtr row_of_flags(Buffer<uint8_t> flags) {
  const Shape shape{1, flags.size()};
  const Index entries = count_flags(flags);
  if (entries == shape.ncols) return full_pattern(shape);
  return bitmap_pattern(shape, std::move(flags), entries);
}

// A client's hypersparse matrix may name rows that have no entries.
PatternPtr row_of_names(const Pattern& pattern) {
  const auto is_used = [&](Index line) { return pattern.line_entries(line).size() > 0; };
  Index used = 0;
  for (Index line = 0; line < pattern.lines(); ++line) used += is_used(line);

  IndexArray names(used, pattern.nrows);
  for (Index line = 0, k = 0; line < pattern.lines(); ++line) {
    if (is_used(line)) names.set(k++, pattern.names[line]);
  }
  return row_pattern(pattern.nrows, std::move(names));
}

bool has_empty_row(const Pattern& pattern) {
  constexpr Index run = 1024;
  std::atomic<bool> found = false;

  const auto look = [&](Range rows) {
    pattern.offsets.visit([&](const auto* offsets) {
      for (Index first = rows.begin; first < rows.end && !found; first += run) {
        unsigned empty = 0;
        for (Index row = first; row < std::min(first + run, rows.end); ++row) {
          empty += offsets[row] == offsets[row + 1];
        }
        if (empty > 0) found = true;
      }
    });
  };
  parallel_for(pattern.nrows, look, 0.2);
  return found;
}

PatternPtr kept(const Derived<Pattern>& slot, PatternPtr form) {
  slot.keep(form);
  return form;
}

}  // namespace

Range balanced_rows(const Pattern& pattern, size_t part, size_t parts) {
  const auto row_at = [&](Index work) {
    Range rows{0, pattern.lines()};
    while (rows.size() > 0) {
      const Index middle = rows.begin + rows.size() / 2;
      rows = pattern.offsets[middle] + middle < work ? Range{middle + 1, rows.end}
                                                     : Range{rows.begin, middle};
    }
    return rows.begin;
  };

  const Range work = share_of(pattern.entries() + pattern.lines(), part, parts);
  return {row_at(work.begin), row_at(work.end)};
}

PatternPtr filled_rows(const Pattern& pattern) {
  const Derived<Pattern> form = pattern.form(FormKind::filled_rows);
  if (PatternPtr known = form.get()) return known;
  if (pattern.is_hypersparse()) return kept(form, row_of_names(pattern));

  if (!has_empty_row(pattern)) return kept(form, full_pattern({1, pattern.nrows}));

  Buffer<uint8_t> flags(pattern.nrows);
  const auto flag_rows = [&](Range rows) {
    pattern.offsets.visit([rows, used = flags.data()](const auto* offsets) {
      for (Index row = rows.begin; row < rows.end; ++row)
        used[row] = offsets[row] < offsets[row + 1];
    });
  };
  parallel_for(pattern.nrows, flag_rows, 0.5);
  return kept(form, row_of_flags(std::move(flags)));
}

bool has_filled_columns(const Pattern& pattern) {
  return pattern.symmetry == Symmetry::yes || pattern.form(FormKind::filled_columns).get();
}

PatternPtr filled_columns(const Pattern& pattern) {
  if (pattern.symmetry == Symmetry::yes) return filled_rows(pattern);

  const Derived<Pattern> form = pattern.form(FormKind::filled_columns);
  if (PatternPtr known = form.get()) return known;

  Buffer<uint8_t> flags(pattern.ncols);
  std::memset(flags.data(), 0, flags.size());
  parallel_for(pattern.entries(), [&](Range range) {
    pattern.columns.visit([range, used = flags.data()](const auto* columns) {
      for (Index p = range.begin; p < range.end; ++p) set_shared_flag(used[columns[p]]);
    });
  });
  return kept(form, row_of_flags(std::move(flags)));
}

}  // namespace tessera
