#include "ops/place.hpp"

#include "ops/extract.hpp"
#include "runtime/threads.hpp"
#include "storage/assembly.hpp"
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

// The values are copied, since their derived forms hold only for the shape that they have now.
Matrix reshape(const Matrix& A, Shape shape) {
  const Pattern& pattern = *A.pattern;
  if (shape == A.shape()) return A;
  if (pattern.is_full()) return {full_pattern(shape), copy_of_values(A)};

  if (pattern.is_dense()) {
    Buffer<uint8_t> flags(pattern.positions());
    copy_bytes(flags.data(), pattern.flags.data(), flags.size());
    return {bitmap_pattern(shape, std::move(flags), A.entries()), copy_of_values(A)};
  }

  const Chunks parts(A.entries(), 10);
  return assemble(shape, A.values, parts, [&](size_t part, const auto& add) {
    pattern.for_each_row(parts[part], [&](Index row, Range entries) {
      for (Index p = entries.begin; p < entries.end; ++p) {
        const __uint128_t place =
            static_cast<__uint128_t>(row) * pattern.ncols + pattern.columns[p];
        add(static_cast<Index>(place / shape.ncols), static_cast<Index>(place % shape.ncols),
            A.values->at(p));
      }
    });
  });
}

}  // namespace tessera
