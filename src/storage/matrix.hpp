#pragma once

#include "algebra/items.hpp"
#include "algebra/value.hpp"
#include "storage/pattern.hpp"

namespace tessera {

// The values of one pattern's entries, or if `iso` the one value that all the entries of any
// pattern have. They never change once shared.
struct Values {
  Values(const Type* element_type, Index count) : type(element_type), data(count, type->size) {}

  const Type* type;
  Bytes data;
  bool iso = false;

  // In the order of the transposed pattern.
  Derived<Values> transpose;

  // As bytes, unless they turned out not to fit.
  Derived<Values> narrowed;
  mutable std::atomic<bool> too_wide = false;

  size_t bytes() const { return data.size(); }
  const std::byte* at(Index entry) const {
    return item_at(data.data(), iso ? 0 : entry, type->size);
  }
};

using ValuesPtr = std::shared_ptr<const Values>;

ValuesPtr iso_values(const Value& value);

// The content of a scalar, vector or matrix, by row. Copies share the arrays.
struct Matrix {
  PatternPtr pattern;
  ValuesPtr values;

  const Type* type() const { return values->type; }
  Index entries() const { return pattern->entries(); }
  bool is_iso() const { return values->iso; }
  size_t bytes() const { return pattern->bytes() + values->bytes(); }

  Value iso_value(const Type* as) const { return {as, values->at(0), type()}; }
};

Matrix empty_matrix(const Type* type, Index nrows, Index ncols);

// The pattern, with `true` for every value: all that an operation needs if it reads no value.
Matrix structure_of(const PatternPtr& pattern);

Matrix cast(const Matrix& A, const Type* type);

// A matrix or its transpose.
struct View {
  Matrix matrix;
  bool transposed = false;

  Index nrows() const { return transposed ? matrix.pattern->ncols : matrix.pattern->nrows; }
  Index ncols() const { return transposed ? matrix.pattern->nrows : matrix.pattern->ncols; }
  View flipped() const { return {matrix, !transposed}; }
};

}  // namespace tessera
