#include "storage/growth.hpp"

#include "storage/assembly.hpp"
#include "storage/sole.hpp"

namespace tessera {
namespace {

bool can_hold(const IndexArray& array, Index largest) {
  return largest <= UINT32_MAX || array.item_size() == sizeof(uint64_t);
}

}  // namespace

bool grow_in_place(const PatternPtr& pattern, Shape shape, Layouts allowed) {
  if (pattern->is_dense() || pattern->is_borrowed() || !can_hold(pattern->columns, shape.ncols))
    return false;
  if (pattern->is_hypersparse() && !can_hold(pattern->names, shape.nrows - 1)) return false;
  if (best_layout({shape, pattern->entries(), pattern->layout}, allowed) != pattern->layout)
    return false;

  Pattern* const own = Sole<Pattern>::try_to_write(pattern);
  if (own == nullptr) return false;
  if (!own->is_hypersparse()) own->offsets.extend(shape.nrows + 1, own->entries());

  own->nrows = shape.nrows;
  own->ncols = shape.ncols;
  own->diagonal = Diagonal::unknown;
  own->symmetry = Symmetry::unknown;
  return true;
}

Matrix grown(const Matrix& A, Shape shape) {
  const Matrix rows = compressed(A);
  const Pattern& pattern = *rows.pattern;
  const Chunks parts(pattern.entries());

  const auto list = [&](size_t part, const auto& add) {
    pattern.for_each_row(parts[part], [&](Index row, Range run) { add(row, rows, run); });
  };
  return {assemble_runs(shape, iso_values(Value::of(true)), parts, list).pattern, rows.values};
}

}  // namespace tessera
