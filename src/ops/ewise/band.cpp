#include "ops/ewise/band.hpp"

#include "plan/thresholds/ewise.hpp"
#include "runtime/counters.hpp"
#include "runtime/threads.hpp"
#include "storage/assembly.hpp"

namespace tessera {
namespace {

// Indices are below 2^60, so a scalar can be brought in to here, and then no sum overflows.
constexpr int64_t far = int64_t{1} << 61;

Range clamped(int64_t begin, int64_t end, Index size) {
  const int64_t first = std::clamp<int64_t>(begin, 0, static_cast<int64_t>(size));
  return {static_cast<Index>(first),
          static_cast<Index>(std::clamp(end, first, static_cast<int64_t>(size)))};
}

Band between_diagonals(Shape shape, int64_t first, int64_t last) {
  const Range rows = clamped(-last, static_cast<int64_t>(shape.ncols) - first, shape.nrows);
  return {shape, shape.ncols > 0 ? rows : Range{}, 1, first, last};
}

Band rectangle(Shape shape, Range rows, Range columns) {
  return {shape, columns.size() > 0 ? rows : Range{}, 0, static_cast<int64_t>(columns.begin),
          static_cast<int64_t>(columns.end) - 1};
}

Range entries_in(const Band& band, const Pattern& A, Index line) {
  const Range columns = band.columns_of(A.row_of_line(line));
  Range entries = A.line_entries(line);
  if (columns.begin > 0) entries.begin = A.columns.lower_bound(entries, columns.begin);
  if (columns.end < A.ncols) entries.end = A.columns.lower_bound(entries, columns.end);
  return entries;
}

}  // namespace

std::optional<Band> Band::of(const BoundIndexOp& test, Shape shape) {
  using enum IndexOpcode;
  const auto [code, transposed] = std::pair(test.op.code, test.op.transposed);
  if (code < tril || code > rowgt || code == offdiag) return std::nullopt;

  int64_t y = 0;
  cast_value(&y, type_of<int64_t>(), test.scalar.data(), test.scalar.type());
  y = std::clamp(y, -far, far);

  const int64_t offset = transposed ? -y : y;
  if (code == diag) return between_diagonals(shape, offset, offset);
  if (code == (transposed ? triu : tril)) return between_diagonals(shape, -2 * far, offset);
  if (code == (transposed ? tril : triu)) return between_diagonals(shape, offset, 2 * far);

  const bool limits_rows = (code == rowle || code == rowgt) != transposed;
  const Index size = limits_rows ? shape.nrows : shape.ncols;
  const Range kept =
      code == rowle || code == colle ? clamped(0, y + 1, size) : clamped(y + 1, far, size);
  return limits_rows ? rectangle(shape, kept, {0, shape.ncols})
                     : rectangle(shape, {0, shape.nrows}, kept);
}

Range Band::columns_of(Index row) const {
  const int64_t shift = slope * static_cast<int64_t>(row);
  return clamped(shift + first, shift + last + 1, shape.ncols);
}

// The longest row is at one end, and the others have on average at least half as many places.
bool Band::is_narrow(double tested) const {
  if (rows.size() == 0) return true;

  const Index longest = std::max(columns_of(rows.begin).size(), columns_of(rows.end - 1).size());
  return static_cast<double>(rows.size()) * static_cast<double>(longest) *
             threshold::band::places_per_listed <
         tested;
}

PatternPtr Band::pattern() const {
  if (rows.size() == 0) return empty_pattern(shape.nrows, shape.ncols);

  const Index middle = columns_of(rows.begin + rows.size() / 2).size();
  require_room(Shape{rows.size() / 2, middle}.places(), sizeof(uint32_t));
  count(Counter::lines_searched, rows.size());

  const Chunks parts(rows.size(), 2 + static_cast<double>(middle));
  Assembly assembly(shape.nrows, shape.ncols, parts.count());
  parts.run([&](size_t part, Range own) {
    Assembly::Tally tally;
    for (Index row = rows.begin + own.begin; row < rows.begin + own.end; ++row)
      tally.add(row, columns_of(row).size());
    assembly.record(part, tally);
  });

  assembly.allocate();
  parts.run([&](size_t part, Range own) {
    auto writer = assembly.writer(part);
    for (Index row = rows.begin + own.begin; row < rows.begin + own.end; ++row) {
      for (auto [column, end] = columns_of(row); column < end; ++column) writer.add(row, column);
    }
  });
  return assembly.finish();
}

std::optional<Matrix> select_band(const Matrix& A, const BoundIndexOp& test) {
  const Pattern& pattern = *A.pattern;
  const std::optional<Band> band = Band::of(test, A.shape());
  if (!band || pattern.is_dense() || pattern.entries() == 0) return std::nullopt;

  const Range lines = pattern.lines_within(band->rows);
  if (lines.size() == 0) return empty_matrix(A.type(), pattern.nrows, pattern.ncols);
  if (pattern.entries() <= threshold::band::shortest_row * lines.size()) return std::nullopt;
  count(Counter::lines_searched, lines.size());

  // The parts have about equal numbers of entries, of which a search may pass nearly all.
  const Range within{pattern.offsets[lines.begin], pattern.offsets[lines.end]};
  const Chunks parts(within.size(), 1);
  const auto list_runs = [&](size_t part, const auto& add) {
    const Index end = pattern.offsets.lower_bound(lines, within.begin + parts[part].end);
    for (Index line = pattern.offsets.lower_bound(lines, within.begin + parts[part].begin);
         line < end; ++line) {
      const Range run = entries_in(*band, pattern, line);
      if (run.size() > 0) add(pattern.row_of_line(line), A, run);
    }
  };
  return assemble_runs(A.shape(), A.values, parts, list_runs, &A);
}

}  // namespace tessera
