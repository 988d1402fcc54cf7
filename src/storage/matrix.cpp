#include "storage/matrix.hpp"

#include "algebra/loops.hpp"
#include "runtime/threads.hpp"

namespace tessera {

ValuesPtr iso_values(const Value& value) {
  const auto values = share<Values>(value.type(), 1);
  values->iso = true;
  std::memcpy(values->data.data(), value.data(), value.type()->size);
  return values;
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

std::optional<Value> constant_result(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  if (op.is_positional() || op.code == Opcode::user) return std::nullopt;
  if ((op.reads_x() && !A.is_iso()) || (op.reads_y() && !B.is_iso())) return std::nullopt;

  const Value x = op.reads_x() ? A.iso_value(op.x) : Value(op.x);
  const Value y = op.reads_y() ? B.iso_value(op.y) : Value(op.y);
  Value z(op.z);
  map(op, z.data(), x.data(), y.data(), 1);
  return z;
}

}  // namespace tessera
