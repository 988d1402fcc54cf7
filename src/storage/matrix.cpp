#include "storage/matrix.hpp"

#include "kernels/block/binary.hpp"
#include "runtime/threads.hpp"

namespace tessera {

std::shared_ptr<Values> iso_values(const Value& value) {
  auto values = share<Values>(value.type(), 1);
  values->iso = true;
  std::memcpy(values->data.data(), value.data(), value.type()->size);
  return values;
}

bool Matrix::has_array_outside(Arena arena) const {
  return values->data.is_outside(arena) || pattern->flags.is_outside(arena) ||
         pattern->offsets.buffer().is_outside(arena) || pattern->names.buffer().is_outside(arena) ||
         pattern->columns.buffer().is_outside(arena);
}

Matrix empty_matrix(const Type* type, Index nrows, Index ncols) {
  return {empty_pattern(nrows, ncols), share<Values>(type, 0)};
}

Matrix filled(Shape shape, const Value& value) {
  return {full_pattern(shape), iso_values(value)};
}

Matrix structure_of(const PatternPtr& pattern) {
  return {pattern, iso_values(Value::of(true))};
}

Matrix cast(const Matrix& A, const Type* type) {
  if (A.type() == type) return A;
  if (A.is_iso()) return {A.pattern, iso_values(A.iso_value(type))};

  const auto values = share<Values>(type, A.pattern->positions());
  parallel_for(A.pattern->positions(), [&](Range range) {
    cast(values->at(range.begin), type, A.values->at(range.begin), A.type(), range.size());
  });
  return {A.pattern, values};
}

std::shared_ptr<Values> copy_of_values(const Matrix& A) {
  if (A.is_iso()) return iso_values(A.iso_value(A.type()));

  auto values = share<Values>(A.type(), A.pattern->positions());
  copy_bytes(values->data.data(), A.values->data.data(), values->bytes());
  return values;
}

Matrix owned(const Matrix& A) {
  return {A.pattern->is_borrowed() ? copy_of(*A.pattern) : A.pattern,
          A.values->data.is_borrowed() ? copy_of_values(A) : A.values};
}

std::shared_ptr<Values> expanded_values(const Matrix& A) {
  auto values = share<Values>(A.type(), A.pattern->positions());
  parallel_for(A.pattern->positions(), [&](Range range) {
    fill(values->at(range.begin), A.values->at(0), A.type()->size, range.size());
  });
  return values;
}

Matrix expanded(const Matrix& A) {
  return A.is_iso() ? Matrix{A.pattern, expanded_values(A)} : A;
}

Matrix iso_if_alike(const Matrix& A) {
  if (A.is_iso() || A.entries() == 0) return A;

  const uint8_t* flags = A.pattern->flags.data();
  const auto has_entry = [&](Index p) { return flags == nullptr || flags[p] != 0; };
  Index first = 0;
  while (!has_entry(first)) ++first;

  std::atomic<bool> alike = true;
  parallel_for(A.pattern->positions(), [&](Range range) {
    with_item_size(A.type()->size, [&](auto size) {
      // Without gaps, one comparison sets each value against the next.
      if (flags == nullptr && range.size() > 0) {
        const std::byte* values = A.values->at(range.begin);
        if (std::memcmp(values, A.values->at(first), size) != 0 ||
            std::memcmp(values, values + size, (range.size() - 1) * size) != 0)
          alike = false;
        return;
      }

      for (Index p = range.begin; p < range.end && alike; ++p) {
        if (has_entry(p) && std::memcmp(A.values->at(p), A.values->at(first), size) != 0)
          alike = false;
      }
    });
  });
  return alike ? Matrix{A.pattern, iso_values({A.type(), A.values->at(first), A.type()})} : A;
}

std::optional<Value> constant_result(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  if (op.is_positional() || op.is_user()) return std::nullopt;
  if ((op.reads_x() && !A.is_iso()) || (op.reads_y() && !B.is_iso())) return std::nullopt;

  const Value x = op.reads_x() ? A.iso_value(op.x) : Value(op.x);
  const Value y = op.reads_y() ? B.iso_value(op.y) : Value(op.y);
  Value z(op.z);
  map(op, z.data(), x.data(), y.data(), 1);
  return z;
}

}  // namespace tessera
