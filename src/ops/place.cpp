#include "ops/place.hpp"

#include "ops/extract.hpp"
#include "runtime/threads.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

// item(k) for each k up to `size`.
template <class Item>
IndexArray tabulate(Index size, Index largest, const Item& item) {
  IndexArray array(size, largest);
  parallel_for(size, [&](Range range) {
    for (Index k = range.begin; k < range.end; ++k) array.set(k, item(k));
  });
  return array;
}

}  // namespace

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

Matrix place(const Matrix& A, const IndexList::Sorted& rows, const IndexList::Sorted& columns,
             Shape shape) {
  const Matrix in_order = extract(A, rows.last_ordinals, columns.last_ordinals);
  return relabel(in_order, {rows.indices, columns.indices}, shape);
}

PatternPtr pattern_of(const Region& region, Shape shape) {
  return compressed(relabel(structure_of(full_pattern(region.shape())), region, shape).pattern);
}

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

}  // namespace tessera
