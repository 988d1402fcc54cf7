#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <tuple>

struct GB_Loops;  // see kernels/block/direct_types.h

namespace tessera {

enum class TypeCode : uint8_t {
  boolean,
  int8,
  uint8,
  int16,
  uint16,
  int32,
  uint32,
  int64,
  uint64,
  fp32,
  fp64,
  fc32,
  fc64,
  user,
};

// The C++ type of each built-in code.
using BuiltinTypes =
    std::tuple<bool, int8_t, uint8_t, int16_t, uint16_t, int32_t, uint32_t, int64_t, uint64_t,
               float, double, std::complex<float>, std::complex<double>>;

inline constexpr size_t builtin_type_count = std::tuple_size_v<BuiltinTypes>;

template <size_t code>
using BuiltinType = std::tuple_element_t<code, BuiltinTypes>;

struct Definition;

// Two types are the same if they are the same object.
struct Type {
  TypeCode code;
  size_t size;
  const char* name;
  const Definition* definition = nullptr;  // of a user's, if it was given
};

inline constexpr std::array<Type, builtin_type_count> builtin_types = {{
    {TypeCode::boolean, 1, "GrB_BOOL"},
    {TypeCode::int8, 1, "GrB_INT8"},
    {TypeCode::uint8, 1, "GrB_UINT8"},
    {TypeCode::int16, 2, "GrB_INT16"},
    {TypeCode::uint16, 2, "GrB_UINT16"},
    {TypeCode::int32, 4, "GrB_INT32"},
    {TypeCode::uint32, 4, "GrB_UINT32"},
    {TypeCode::int64, 8, "GrB_INT64"},
    {TypeCode::uint64, 8, "GrB_UINT64"},
    {TypeCode::fp32, 4, "GrB_FP32"},
    {TypeCode::fp64, 8, "GrB_FP64"},
    {TypeCode::fc32, 8, "GxB_FC32"},
    {TypeCode::fc64, 16, "GxB_FC64"},
}};

constexpr const Type* builtin_type(TypeCode code) {
  return &builtin_types[static_cast<size_t>(code)];
}

template <class T, size_t code = 0>
constexpr const Type* type_of() {
  if constexpr (std::is_same_v<T, BuiltinType<code>>) {
    return &builtin_types[code];
  } else {
    return type_of<T, code + 1>();
  }
}

template <class T>
concept Complex = std::is_same_v<T, std::complex<float>> || std::is_same_v<T, std::complex<double>>;

// Calls visit(T{}) with the C++ type of a built-in one.
template <size_t code = 0, class Visitor>
auto visit_type(const Type* type, const Visitor& visit) {
  if constexpr (code + 1 < builtin_type_count) {
    if (static_cast<size_t>(type->code) != code) return visit_type<code + 1>(type, visit);
  }
  return visit(BuiltinType<code>{});
}

inline bool can_cast(const Type* from, const Type* to) {
  return from == to || (from->code != TypeCode::user && to->code != TypeCode::user);
}

}  // namespace tessera
