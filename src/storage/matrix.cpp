#include "storage/matrix.hpp"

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

Matrix structure_of(const PatternPtr& pattern) {
  return {pattern, iso_values(Value::of(true))};
}

Matrix cast(const Matrix& A, const Type* type) {
  if (A.type() == type) return A;
  if (A.is_iso()) return {A.pattern, iso_values(A.iso_value(type))};

  const auto values = share<Values>(type, A.entries());
  parallel_for(A.entries(), [&](Range range) {
    cast(item_at(values->data.data(), range.begin, type->size), type, A.values->at(range.begin),
         A.type(), range.size());
  });
  return {A.pattern, values};
}

}  // namespace tessera
