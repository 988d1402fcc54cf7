#include "ops/ewise/band.hpp"

#include "plan/thresholds/ewise.hpp"
#include "storage/assembly.hpp"
#include "storage/entry_walks.hpp"

namespace tessera {
namespace {

// Indices are below 2^60, so a scalar can be brought in to here, and then no sum overflows.
constexpr int64_t far = int64_t{1} << 61;

// Row i keeps the columns from slope * i + first to slope * i + last.
struct Band {
  int64_t slope;
  int64_t first;
  int64_t last;

  Range entries_in(const Pattern& A, Index line) const {
    const int64_t shift = slope * static_cast<int64_t>(A.row_of_line(line));
    const int64_t end = std::max<int64_t>(shift + last + 1, 0);

    Range entries = A.line_entries(line);
    if (shift + first > 0) entries.begin = A.columns.lower_bound(entries, shift + first);
    if (static_cast<Index>(end) < A.ncols) entries.end = A.columns.lower_bound(entries, end);
    return entries;
  }
};

std::optional<Band> band_of(const BoundIndexOp& test) {
  using enum IndexOpcode;
  const auto [code, transposed] = std::pair(test.op.code, test.op.transposed);
  if (code < tril || code > rowgt) return std::nullopt;

  int64_t y = 0;
  cast(&y, type_of<int64_t>(), test.scalar.data(), test.scalar.type(), 1);
  y = std::clamp(y, -far, far);

  const int64_t offset = transposed ? -y : y;
  if (code == diag) return Band{1, offset, offset};
  if (code == (transposed ? triu : tril)) return Band{1, -2 * far, offset};
  if (code == (transposed ? tril : triu)) return Band{1, offset, 2 * far};
  if (code == (transposed ? rowle : colle)) return Band{0, 0, y};
  if (code == (transposed ? rowgt : colgt)) return Band{0, y + 1, far};
  return std::nullopt;
}

}  // namespace

std::optional<Matrix> select_band(const Matrix& A, const BoundIndexOp& test) {
  const Pattern& pattern = *A.pattern;
  const auto band = band_of(test);
  if (!band || pattern.is_dense() ||
      pattern.entries() <= threshold::band::shortest_row * pattern.lines())
    return std::nullopt;

  const Chunks parts(pattern.entries(), 1);
  if (pattern.lines() < parts.count()) return std::nullopt;

  const auto for_each_run = [&](size_t part, const auto& visit) {
    const Range lines = balanced_rows(pattern, part, parts.count());
    for (Index line = lines.begin; line < lines.end; ++line) {
      const Range run = band->entries_in(pattern, line);
      if (run.size() > 0) visit(pattern.row_of_line(line), run);
    }
  };

  Assembly assembly(pattern.nrows, pattern.ncols, parts.count());
  parts.run([&](size_t part, Range /*range*/) {
    Assembly::Tally tally;
    for_each_run(part, [&](Index row, Range run) { tally.add(row, run.size()); });
    assembly.record(part, tally);
  });

  const Index entries = assembly.allocate();
  if (entries == A.entries()) return A;

  const auto values = A.is_iso() ? nullptr : share<Values>(A.type(), entries);
  parts.run([&](size_t part, Range /*range*/) {
    auto writer = assembly.writer(part);
    for_each_run(part, [&](Index row, Range run) {
      const Index first = pattern.columns.visit(
          [&](const auto* columns) { return writer.add(row, columns + run.begin, run.size()); });
      if (values)
        std::memcpy(values->at(first), A.values->at(run.begin), run.size() * A.type()->size);
    });
  });
  return Matrix{assembly.finish(), values ? values : A.values};
}

}  // namespace tessera
