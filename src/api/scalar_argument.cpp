#include "api/scalar_argument.hpp"

#include "api/guard.hpp"

namespace tessera {

std::optional<Value> ScalarArgument::find(const Type* expected, const char* user) const {
  if (!is_handle_) {
    require(value_.data, "the scalar");
    const Type* type = value_.type_for(expected, user);
    return Value(type, value_.data, type);
  }

  Collection& scalar = collection_of(handle_, "the scalar");
  check_cast(scalar.type(), expected, "the scalar", user);
  if (scalar.entries() == 0) return std::nullopt;
  return value_of(handle_, "the scalar");
}

Value ScalarArgument::as(const Type* expected, const char* user) const {
  const std::optional<Value> value = find(expected, user);
  if (!value) fail(GrB_EMPTY_OBJECT, "the scalar has no value");
  return value->as(expected);
}

void ScalarArgument::require_value() const {
  if (is_handle_) {
    value_of(handle_, "the scalar");
  } else {
    require(value_.data, "the scalar");
  }
}

}  // namespace tessera
