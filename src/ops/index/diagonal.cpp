#include "ops/index/diagonal.hpp"

#include "ops/index/tabulate.hpp"
#include "storage/assembly.hpp"
#include "storage/layouts.hpp"

namespace tessera {

Matrix diagonal(const Matrix& v, int64_t k) {
  const Index down = k < 0 ? -k : 0;
  const Index across = k > 0 ? k : 0;
  const Index side = v.pattern->ncols + down + across;

  const Matrix source = compressed(v);
  const IndexArray& indices = source.pattern->columns;
  const Index n = indices.size();

  const IndexArray names = tabulate(n, side, [&](Index p) { return indices[p] + down; });
  const IndexArray offsets = tabulate(n + 1, n, [](Index p) { return p; });
  IndexArray columns = tabulate(n, side, [&](Index p) { return indices[p] + across; });
  const PatternPtr pattern = pattern_from_runs(side, side, names, offsets, std::move(columns));
  if (k == 0) pattern->diagonal = Diagonal::yes;
  return {pattern, source.values};
}

Index diagonal_length(Shape shape, int64_t k) {
  const Index down = k < 0 ? -static_cast<Index>(k) : 0;
  const Index across = k > 0 ? k : 0;
  if (down >= shape.nrows || across >= shape.ncols) return 0;
  return std::min(shape.nrows - down, shape.ncols - across);
}

Matrix diagonal_of(const Matrix& A, int64_t k) {
  const Pattern& pattern = *A.pattern;
  const Shape shape{1, diagonal_length(A.shape(), k)};
  if (shape.ncols == 0) return empty_matrix(A.type(), 1, 0);
  if (pattern.is_full() && A.is_iso()) return {full_pattern(shape), A.values};

  const Index down = k < 0 ? -k : 0;
  const Range rows{down, down + shape.ncols};
  const Range lines = pattern.is_dense() ? rows : pattern.lines_within(rows);
  const Chunks parts(lines.size(), 10);

  return assemble(shape, A.values, parts, [&](size_t part, const auto& add) {
    for (Index step = parts[part].begin; step < parts[part].end; ++step) {
      const Index row = pattern.row_of_line(lines.begin + step);
      const Index p = pattern.find(row, row + k);
      if (p != absent) add(0, row - down, A.values->at(p));
    }
  });
}

}  // namespace tessera
