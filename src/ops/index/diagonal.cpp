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
  return {pattern_from_runs(side, side, names, offsets, std::move(columns)), source.values};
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
  const bool is_named = pattern.is_hypersparse();
  const Chunks parts(is_named ? pattern.lines() : shape.ncols, 10);

  return assemble(shape, A.values, parts, [&](size_t part, const auto& add) {
    for (Index step = parts[part].begin; step < parts[part].end; ++step) {
      const Index row = is_named ? pattern.names[step] : down + step;
      if (row < down || row - down >= shape.ncols) continue;

      const Index p = pattern.find(row, row + k);
      if (p != absent) add(0, row - down, A.values->at(p));
    }
  });
}

}  // namespace tessera
