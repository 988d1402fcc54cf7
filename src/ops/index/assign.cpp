#include "ops/index/assign.hpp"

#include "ops/index/extract.hpp"
#include "ops/index/tabulate.hpp"
#include "storage/assembly.hpp"
#include "storage/layouts.hpp"

namespace tessera {

Matrix relabel(const Matrix& A, const Region& region, Shape shape) {
  if (A.shape() == shape) return A;

  const Matrix source = compressed(A);
  const Pattern& from = *source.pattern;
  const IndexArray names = tabulate(
      from.lines(), shape.nrows, [&](Index line) { return region.rows[from.row_of_line(line)]; });
  IndexArray columns = tabulate(from.entries(), shape.ncols,
                                [&](Index p) { return region.columns[from.columns[p]]; });

  return {pattern_from_runs(shape.nrows, shape.ncols, names, from.offsets, std::move(columns)),
          source.values};
}

Matrix assign(const Matrix& A, const IndexList::Sorted& rows, const IndexList::Sorted& columns,
              Shape shape) {
  const Matrix in_order = extract(A, rows.last_ordinals, columns.last_ordinals);
  return relabel(in_order, {rows.indices, columns.indices}, shape);
}

PatternPtr pattern_of(const Region& region, Shape shape) {
  return compressed(relabel(structure_of(full_pattern(region.shape())), region, shape).pattern);
}

}  // namespace tessera
