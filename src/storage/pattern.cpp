#include "storage/pattern.hpp"

#include <numeric>

#include "algebra/value.hpp"
#include "kernels/kernel_set.hpp"
#include "plan/thresholds/storage.hpp"
#include "runtime/scratch.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

std::shared_ptr<Pattern> start_pattern(Shape shape, Layout layout) {
  auto pattern = share<Pattern>();
  pattern->nrows = shape.nrows;
  pattern->ncols = shape.ncols;
  pattern->layout = layout;
  return pattern;
}

// Stores a line for each row that has a run with entries. row_of(r) names the row of run r.
template <class RowOf>
void store_named_rows(Pattern& pattern, const IndexArray& offsets, const RowOf& row_of) {
  // The last run with entries before a chunk may be in the row that the chunk starts with.
  const auto for_each_line = [&](Range runs, auto visit) {
    const Index before = offsets.lower_bound({0, runs.begin}, offsets[runs.begin]);
    Index last_row = before > 0 ? row_of(before - 1) : absent;
    for (Index run = runs.begin; run < runs.end; ++run) {
      if (offsets[run] == offsets[run + 1] || row_of(run) == last_row) continue;
      last_row = row_of(run);
      visit(last_row, offsets[run]);
    }
  };

  const Chunks chunks(offsets.size() - 1);
  ScratchList<Index> firsts(chunks.count() + 1);
  chunks.run([&](size_t chunk, Range runs) {
    Index found = 0;
    for_each_line(runs, [&](Index /*row*/, Index /*begin*/) { ++found; });
    firsts[chunk + 1] = found;
  });
  std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
  const Index lines = firsts.back();

  pattern.names = IndexArray(lines, pattern.nrows - 1);
  pattern.offsets = IndexArray(lines + 1, pattern.entries());

  chunks.run([&](size_t chunk, Range runs) {
    for_each_line(runs, [&, line = firsts[chunk]](Index row, Index begin) mutable {
      pattern.names.set(line, row);
      pattern.offsets.set(line++, begin);
    });
  });
  pattern.offsets.set(lines, pattern.entries());
}

void store_every_row(Pattern& pattern, const IndexArray& names, const IndexArray& offsets) {
  pattern.offsets = IndexArray(pattern.nrows + 1, pattern.entries());

  parallel_for(pattern.nrows + 1, [&](Range rows) {
    Index run = names.lower_bound({0, names.size()}, rows.begin);
    for (Index row = rows.begin; row < rows.end; ++row) {
      while (run < names.size() && names[run] < row) ++run;
      pattern.offsets.set(row, offsets[run]);
    }
  });
}

void widen(Index* to, const uint32_t* from, size_t n) {
  usual_loops().widen[static_cast<size_t>(TypeCode::uint32)][usual_index(TypeCode::uint64)](
      to, from, n);
}

void widen(Index* to, const uint64_t* from, size_t n) {
  std::copy_n(from, n, to);
}

void find_narrow_lines(const uint32_t* offsets, Index first_line, Range range, Index* found) {
  const auto kernel = kernels<uint32_t>().masked.rows_of_entries;
  auto line = static_cast<uint32_t>(first_line);

  for (Index done = 0; done < range.size(); done += block_size) {
    const size_t n = std::min<Index>(block_size, range.size() - done);
    uint32_t lines[block_size + 2 * vector_slack];
    line = kernel(offsets, line, static_cast<uint32_t>(range.begin + done), n, lines);
    widen(found + done, lines, n);
  }
}

}  // namespace

bool suits_hypersparse(Index nrows, Index entries) {
  return nrows > 1 && entries <= nrows / threshold::layout::hypersparse_ratio;
}

bool Pattern::is_borrowed() const {
  return names.buffer().is_borrowed() || offsets.buffer().is_borrowed() ||
         columns.buffer().is_borrowed() || flags.is_borrowed();
}

bool Pattern::is_wide() const {
  const auto wide = [](const IndexArray& array) { return array.item_size() == sizeof(uint64_t); };
  return is_dense() || (wide(offsets) && wide(columns) && (!is_hypersparse() || wide(names)));
}

void Pattern::find_lines(Range range, Index* found) const {
  if (range.size() == 0) return;
  constexpr Index short_line = 48;

  const Index first = line_of_entry(range.begin);
  const Index n = range.size();
  const Index sample = std::min(first + n / short_line + 1, lines());

  offsets.visit([=, this](const auto* starts) {
    if (starts[sample] >= range.end) {
      for (Index line = first, p = range.begin; p < range.end; p = starts[++line]) {
        const Index end = std::min<Index>(starts[line + 1], range.end);
        std::fill(found + (p - range.begin), found + (end - range.begin), line);
      }
      return;
    }

    // Where short lines end cannot be predicted, so their starts are marked and carried along.
    if constexpr (sizeof *starts == sizeof(uint32_t)) {
      if (lines() <= narrow_index_limit) return find_narrow_lines(starts, first, range, found);
    }
    std::fill_n(found, n, first);
    for (Index line = first + 1; starts[line] < range.end; ++line) {
      found[starts[line] - range.begin] = line;
    }
    Index line = first;
    for (Index k = 0; k < n; ++k) found[k] = line = std::max(line, found[k]);
  });
}

void Pattern::locate(Range range, Index* rows, Index* columns_found) const {
  if (!is_dense()) {
    find_lines(range, rows);
    if (is_hypersparse()) {
      names.visit([=](const auto* all) {
        for (Index k = 0; k < range.size(); ++k) rows[k] = all[rows[k]];
      });
    }
    columns.visit([&](const auto* all) { widen(columns_found, all + range.begin, range.size()); });
    return;
  }

  for (Index done = 0; done < range.size();) {
    const Index first_column = (range.begin + done) % ncols;
    const Index length = std::min(ncols - first_column, range.size() - done);
    std::fill_n(rows + done, length, (range.begin + done) / ncols);
    std::iota(columns_found + done, columns_found + done + length, first_column);
    done += length;
  }
}

void Pattern::find_places(Range range, Index* places) const {
  constexpr Index short_line = 12;
  const Index width = ncols;

  if (nrows == 1 || entries() >= short_line * lines()) {
    columns.visit([&](const auto* all) {
      for_each_row(range, [=](Index row, Range own) {
        for (Index p = own.begin; p < own.end; ++p) places[p - range.begin] = row * width + all[p];
      });
    });
    return;
  }

  Index rows[block_size];
  locate(range, rows, places);

  // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): locate() has set them all
  for (Index k = 0; k < range.size(); ++k) places[k] += rows[k] * width;
}

Index Pattern::entries_before(Index row, Index column) const {
  const Index line = is_hypersparse() ? names.lower_bound({0, lines()}, row) : row;
  if (line == lines() || row_of_line(line) != row) return offsets[line];
  return columns.lower_bound(line_entries(line), column);
}

Index Pattern::longest_row() const {
  if (known_longest_row != absent) return known_longest_row;

  const Chunks chunks(lines(), 0.2);
  List<Index> longest(chunks.count());
  chunks.run([&](size_t chunk, Range range) {
    if (offsets.item_size() == sizeof(uint32_t)) {
      longest[chunk] =
          index_loops().longest_row(offsets.as<uint32_t>() + range.begin, range.size());
      return;
    }

    Index length = 0;
    for (Index line = range.begin; line < range.end; ++line)
      length = std::max(length, line_entries(line).size());
    longest[chunk] = length;
  });

  return known_longest_row = *std::max_element(longest.begin(), longest.end());
}

PatternPtr empty_pattern(Index nrows, Index ncols) {
  IndexArray offsets(1, 0);
  offsets.set(0, 0);
  return pattern_from_runs(nrows, ncols, IndexArray(), offsets, IndexArray(0, 0));
}

PatternPtr full_pattern(Shape shape) {
  if (shape.places() == 0) return empty_pattern(shape.nrows, shape.ncols);

  auto pattern = start_pattern(shape, Layout::full);
  pattern->dense_entries = shape.places();
  return pattern;
}

PatternPtr bitmap_pattern(Shape shape, Buffer<uint8_t> flags, Index entries) {
  auto pattern = start_pattern(shape, Layout::bitmap);
  pattern->flags = std::move(flags);
  pattern->dense_entries = entries;
  return pattern;
}

PatternPtr relisted(const Pattern& pattern) {
  const Layout other = pattern.is_hypersparse() ? Layout::sparse : Layout::hypersparse;
  auto result = start_pattern(pattern.shape(), other);
  result->columns = pattern.columns.copy(pattern.ncols);

  if (pattern.is_hypersparse()) {
    store_every_row(*result, pattern.names, pattern.offsets);
  } else {
    store_named_rows(*result, pattern.offsets, [](Index run) { return run; });
  }
  return result;
}

std::shared_ptr<Pattern> copy_of(const Pattern& pattern, Width width) {
  auto copy = start_pattern(pattern.shape(), pattern.layout);
  copy->dense_entries = pattern.dense_entries;

  if (pattern.layout == Layout::bitmap) {
    copy->flags = Buffer<uint8_t>(pattern.positions());
    copy_bytes(copy->flags.data(), pattern.flags.data(), pattern.positions());
  } else if (!pattern.is_dense()) {
    const auto copied = [&](const IndexArray& array, Index largest) {
      if (width == Width::same) return array.clone();
      return array.copy(width == Width::wide ? UINT64_MAX : largest);
    };
    if (pattern.is_hypersparse()) copy->names = copied(pattern.names, pattern.nrows);
    copy->offsets = copied(pattern.offsets, pattern.entries());
    copy->columns = copied(pattern.columns, pattern.ncols);
  }
  return copy;
}

PatternPtr native(const PatternPtr& pattern) {
  const auto is_narrowest = [](const IndexArray& array, Index largest) {
    return array.item_size() == sizeof(uint32_t) || largest > UINT32_MAX;
  };
  if (is_narrowest(pattern->offsets, pattern->entries()) &&
      is_narrowest(pattern->columns, pattern->ncols)) {
    return pattern;
  }
  if (PatternPtr known = pattern->form(FormKind::native).get()) return known;

  PatternPtr copy = copy_of(*pattern);
  pattern->form(FormKind::native).keep(copy);
  return copy;
}

std::shared_ptr<Pattern> start_pattern(Index nrows, Index ncols, IndexArray columns) {
  const bool is_hypersparse = suits_hypersparse(nrows, columns.size());
  auto pattern =
      start_pattern({nrows, ncols}, is_hypersparse ? Layout::hypersparse : Layout::sparse);
  pattern->columns = std::move(columns);
  return pattern;
}

PatternPtr pattern_from_offsets(Index nrows, Index ncols, IndexArray offsets, IndexArray columns) {
  auto pattern = start_pattern(nrows, ncols, std::move(columns));
  if (pattern->is_hypersparse()) {
    store_named_rows(*pattern, offsets, [](Index run) { return run; });
  } else {
    pattern->offsets = std::move(offsets);
  }
  return pattern;
}

PatternPtr row_pattern(Index ncols, IndexArray columns) {
  auto pattern = start_pattern({1, ncols}, Layout::sparse);
  pattern->offsets = IndexArray(2, columns.size());
  pattern->offsets.set(0, 0);
  pattern->offsets.set(1, columns.size());
  pattern->columns = std::move(columns);
  return pattern;
}

PatternPtr pattern_from_runs(Index nrows, Index ncols, const IndexArray& names,
                             const IndexArray& offsets, IndexArray columns) {
  auto pattern = start_pattern(nrows, ncols, std::move(columns));
  if (pattern->is_hypersparse()) {
    store_named_rows(*pattern, offsets, [&](Index run) { return names[run]; });
  } else {
    store_every_row(*pattern, names, offsets);
  }
  return pattern;
}

}  // namespace tessera
