#include "ops/multiply/spmm/operands.hpp"

#include "kernels/kernel_set.hpp"
#include "ops/ewise/selection.hpp"
#include "plan/thresholds/products.hpp"
#include "storage/entry_walks.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

PatternPtr bitmap_of_rows(const Pattern& filled, Shape shape) {
  if (filled.entries() == shape.nrows) return full_pattern(shape);

  Buffer<uint8_t> flags(shape.nrows, shape.ncols);
  const auto flag_rows = [&](Range rows) {
    for (Index row = rows.begin; row < rows.end; ++row) {
      std::memset(&flags[row * shape.ncols], filled.flags[row], shape.ncols);
    }
  };
  parallel_for(shape.nrows, flag_rows, 3 + 0.1 * static_cast<double>(shape.ncols));
  return bitmap_pattern(shape, std::move(flags), filled.entries() * shape.ncols);
}

PatternPtr list_of_rows(const IndexArray& names, Shape shape) {
  IndexArray columns(names.size() * shape.ncols, shape.ncols);
  IndexArray offsets(names.size() + 1, columns.size());
  offsets.set(names.size(), columns.size());

  const auto list_rows = [&](Range lines) {
    for (Index line = lines.begin; line < lines.end; ++line) {
      offsets.set(line, line * shape.ncols);
      for (Index j = 0; j < shape.ncols; ++j) columns.set(line * shape.ncols + j, j);
    }
  };
  parallel_for(names.size(), list_rows, static_cast<double>(shape.ncols));
  return pattern_from_runs(shape.nrows, shape.ncols, names, offsets, std::move(columns));
}

}  // namespace

DenseRows::DenseRows(const View& X, const Type* type) : matrix_(cast(by_rows(X), type)) {
  const Pattern& pattern = *matrix_.pattern;
  if (pattern.is_full()) return;

  present_ = Buffer<uint8_t>(pattern.nrows);
  parallel_for(pattern.nrows, [&](Range rows) {
    for (Index i = rows.begin; i < rows.end; ++i) present_[i] = pattern.flags[i * pattern.ncols];
  });
}

Matrix with_partners(const Matrix& A, const DenseRows* left, const DenseRows& right) {
  if (right.is_full() && (left == nullptr || left->is_full())) return A;

  Buffer<uint8_t> flags(A.entries());
  parallel_for(A.entries(), [&](Range range) {
    A.pattern->for_each_row(range, [&](Index row, Range entries) {
      const bool has_row = left == nullptr || left->has_row(row);
      for (Index p = entries.begin; p < entries.end; ++p) {
        flags[p] = has_row && right.has_row(A.pattern->columns[p]);
      }
    });
  });
  return count_flags(flags) == A.entries() ? A : Selection(A.pattern, flags).of(A);
}

FilledRows::FilledRows(const Matrix& A) : nrows_(A.pattern->nrows) {
  const Pattern& pattern = *A.pattern;
  const Index filled = filled_rows(pattern)->entries();
  if (!pattern.is_hypersparse() && filled >= nrows_ / threshold::spmm::most_rows_per_filled &&
      nrows_ <= narrow_index_limit) {
    csr_ = CsrMatrix(A);
    return;
  }

  names_ = IndexArray(filled, nrows_);
  IndexArray offsets(filled + 1, pattern.entries());
  for (Index line = 0, k = 0; line < pattern.lines(); ++line) {
    if (pattern.line_entries(line).size() == 0) continue;
    names_.set(k, pattern.row_of_line(line));
    offsets.set(k++, pattern.offsets[line]);
  }
  offsets.set(filled, pattern.entries());

  csr_ = CsrMatrix({pattern_from_offsets(filled, pattern.ncols, std::move(offsets),
                                         pattern.columns.copy(pattern.ncols)),
                    A.values});
}

Matrix FilledRows::product(ValuesPtr values, Index width) const {
  const Shape shape{nrows_, width};
  return {names_.size() > 0 ? list_of_rows(names_, shape)
                            : bitmap_of_rows(*filled_rows(csr_.pattern()), shape),
          std::move(values)};
}

Matrix FilledRows::in_own_rows(const Matrix& X) const {
  if (names_.size() == 0) return X;

  const Matrix listed = in_layout(X, Layout::sparse);
  const Pattern& pattern = *listed.pattern;
  return {pattern_from_runs(nrows_, pattern.ncols, names_, pattern.offsets,
                            pattern.columns.copy(pattern.ncols)),
          listed.values};
}

Matrix FilledRows::as_row(ValuesPtr values) const {
  return {
      names_.size() > 0 ? row_pattern(nrows_, names_.copy(nrows_)) : filled_rows(csr_.pattern()),
      std::move(values)};
}

}  // namespace tessera
