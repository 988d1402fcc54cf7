#include "ops/multiply/spmm/operands.hpp"

#include "kernels/kernel_set.hpp"
#include "ops/ewise/selection.hpp"
#include "plan/thresholds/products.hpp"
#include "storage/entry_walks.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A matrix is not converted if under one of its rows in this many is read.
constexpr Index most_rows_per_read = 16;

bool has_whole_rows(const Pattern& bitmap) {
  if (bitmap.entries() % bitmap.ncols != 0) return false;

  std::atomic<bool> all_are_whole = true;
  const auto look = [&](Range rows) {
    for (Index row = rows.begin; row < rows.end && all_are_whole; ++row) {
      const uint8_t* flags = &bitmap.flags[row * bitmap.ncols];
      if (std::memcmp(flags, flags + 1, bitmap.ncols - 1) != 0) all_are_whole = false;
    }
  };
  parallel_for(bitmap.nrows, look, 5 + 0.05 * static_cast<double>(bitmap.ncols));
  return all_are_whole;
}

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

bool DenseRows::suits(const View& X, const Type* type, Index reads) {
  const Pattern& pattern = *X.matrix.pattern;
  if (!pattern.is_dense() || X.matrix.is_iso()) return false;
  if (pattern.is_full() && !X.transposed && X.matrix.type() == type) return true;

  return X.nrows() / most_rows_per_read <= reads &&
         (pattern.is_full() || (!X.transposed && has_whole_rows(pattern)));
}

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

bool suits_row_kernels(const View& A) {
  return A.matrix.entries() > 0 && std::max(A.matrix.entries(), A.ncols()) <= narrow_index_limit &&
         !forced_number(Setting::form) && !forced_number(Setting::index_bits);
}

bool is_real_arithmetic(const Semiring& semiring) {
  const auto& [add, multiply] = semiring;
  return add.code == Opcode::plus && multiply.code == Opcode::times &&
         (add.z == type_of<float>() || add.z == type_of<double>()) &&
         !forced_number(Setting::arithmetic);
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

Matrix allowed_by_mask(const Matrix& T, const Product& product) {
  if (!product.mask) return T;

  View mask = *product.mask;
  if (product.mask_rule.structural) mask.matrix = structure_of(mask.matrix.pattern);

  Formula formula(T.shape());
  const Term entries = formula.leaf(T);
  const MaskTerm places(formula, formula.leaf(by_rows(mask, Keep::yes)), product.mask_rule);
  return build(formula, places.allowed(formula, entries));
}

}  // namespace tessera
