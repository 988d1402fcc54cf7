#pragma once

#include <optional>

#include "algebra/binary_op.hpp"
#include "kernels/block/cast.hpp"
#include "kernels/block/items.hpp"
#include "storage/pattern.hpp"

namespace tessera {

// A value for each position of a pattern, or if `iso` the one value that all the entries of any
// pattern have. They never change while shared. Where a bitmap has no entry there is still some
// valid value, so that loops need not step around it.
struct Values {
  Values(const Type* element_type, Index count) : type(element_type), data(count, type->size) {}
  Values(const Type* element_type, Bytes bytes) : type(element_type), data(std::move(bytes)) {}

  const Type* type;
  Bytes data;
  bool iso = false;

  Forms forms;

  size_t bytes() const { return data.size(); }

  std::byte* at(Index entry) { return item_at(data.data(), iso ? 0 : entry, type->size); }
  const std::byte* at(Index entry) const {
    return item_at(data.data(), iso ? 0 : entry, type->size);
  }
};

using ValuesPtr = std::shared_ptr<const Values>;

std::shared_ptr<Values> iso_values(const Value& value);

// The content of a scalar, vector or matrix, by row. Copies share the arrays.
struct Matrix {
  // As an aggregate, it would leak its pattern under GCC 11 if making its values threw.
  Matrix() = default;
  Matrix(PatternPtr its_pattern, ValuesPtr its_values)
      : pattern(std::move(its_pattern)), values(std::move(its_values)) {}

  PatternPtr pattern;
  ValuesPtr values;

  const Type* type() const { return values->type; }
  Shape shape() const { return pattern->shape(); }
  Index entries() const { return pattern->entries(); }
  bool is_iso() const { return values->iso; }
  bool is_borrowed() const { return pattern->is_borrowed() || values->data.is_borrowed(); }
  size_t bytes() const { return pattern->bytes() + values->bytes(); }

  // Whether it has an array of its own from some other arena.
  bool is_outside(Arena arena) const { return has_added_arenas && has_array_outside(arena); }
  bool has_array_outside(Arena arena) const;

  // A form of the values, which holds only for this pattern.
  template <class Form = Values>
  Derived<Form> form(FormKind kind, uint32_t variant = 0) const {
    return {{values->forms, kind, &pattern->forms, variant}};
  }

  Value iso_value(const Type* as) const { return {as, values->at(0), type()}; }
};

Matrix empty_matrix(const Type* type, Index nrows, Index ncols);

// One value at every place.
Matrix filled(Shape shape, const Value& value);

// The pattern, with `true` for every value: all that an operation needs if it reads no value.
Matrix structure_of(const PatternPtr& pattern);

Matrix cast(const Matrix& A, const Type* type);

std::shared_ptr<Values> copy_of_values(const Matrix& A);

// Of an iso matrix: its value at each position.
std::shared_ptr<Values> expanded_values(const Matrix& A);

// With copies in place of any arrays that are borrowed.
Matrix owned(const Matrix& A);

// With a value for each position; and as iso, if all entries have the same bits.
Matrix expanded(const Matrix& A);
Matrix iso_if_alike(const Matrix& A);

// The one value that `op` gives for any pair of entries of A and B, if it is plain that there is
// one without calling a user's function.
std::optional<Value> constant_result(const BinaryOp& op, const Matrix& A, const Matrix& B);

// A matrix or its transpose.
struct View {
  Matrix matrix;
  bool transposed = false;

  Index nrows() const { return transposed ? matrix.pattern->ncols : matrix.pattern->nrows; }
  Index ncols() const { return transposed ? matrix.pattern->nrows : matrix.pattern->ncols; }
  Shape shape() const { return {nrows(), ncols()}; }
  View flipped() const { return {matrix, !transposed}; }
};

}  // namespace tessera
