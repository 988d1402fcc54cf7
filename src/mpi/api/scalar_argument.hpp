#pragma once

#include "mpi/values.hpp"

namespace tessera::mpi {

// The type of a typed function's values, or null for a _UDT one.
template <class T>
GrB_Type c_type() {
#define IF_SAME(prefix, Name, ctype) \
  if constexpr (std::is_same_v<T, ctype>) return prefix##_##Name;
  GB_FOR_C_TYPES(IF_SAME)
#undef IF_SAME
  return nullptr;
}

// A scalar with a C value, with a copy of a GrB_Scalar, or with the user-defined value at an
// address.
template <class T>
Tile scalar_of(const T& x, GrB_Type object = nullptr) {
  if constexpr (std::is_same_v<T, GrB_Scalar>) {
    require(x, "the scalar");
    return copy_of(reinterpret_cast<GrB_Matrix>(x));
  } else if constexpr (std::is_pointer_v<T>) {
    return scalar_with(value_type(nullptr, object), x);
  } else {
    return scalar_with(c_type<T>(), &x);
  }
}

}  // namespace tessera::mpi
