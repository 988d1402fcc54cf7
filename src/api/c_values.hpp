#pragma once

#include "api/handles.hpp"

namespace tessera {

// The values that a typed function takes or gives. A _UDT function does not say their type.
template <class Pointer>
struct CValues {
  Pointer data;
  const Type* type;  // null for _UDT

  // Their type, where values of `expected` are expected. Any that can be cast to it will do.
  const Type* type_for(const Type* expected, const char* name) const {
    if (type == nullptr && expected->code != TypeCode::user) {
      fail(GrB_DOMAIN_MISMATCH, "a _UDT function needs a user-defined type, but %s is %s", name,
           expected->name);
    }
    if (type != nullptr) check_cast(type, expected, "the C values", name);
    return type != nullptr ? type : expected;
  }
};

using ValuesIn = CValues<const void*>;
using ValuesOut = CValues<void*>;

template <class T>
constexpr const Type* c_type() {
  if constexpr (std::is_void_v<T>) {
    return nullptr;
  } else {
    return type_of<T>();
  }
}

template <class T>
ValuesIn values_in(const T* values) {
  return {values, c_type<T>()};
}

template <class T>
ValuesOut values_out(T* values) {
  return {values, c_type<T>()};
}

// A built-in value comes by value, and a user-defined one by address.
template <class T>
ValuesIn value_in(const T& argument) {
  if constexpr (std::is_pointer_v<T>) {
    return {argument, nullptr};
  } else {
    return values_in(&argument);
  }
}

}  // namespace tessera
