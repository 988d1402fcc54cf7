#pragma once

// The fields of GrB_get and GrB_set: which objects have them, and how they are read and written.

#include <span>

#include "api/handles.hpp"

namespace tessera {

// Sets of the kinds of object, as the C functions tell them apart.
namespace owner {

enum : unsigned {
  Global = 1 << 0,
  Type = 1 << 1,
  UnaryOp = 1 << 2,
  BinaryOp = 1 << 3,
  IndexUnaryOp = 1 << 4,
  Monoid = 1 << 5,
  Semiring = 1 << 6,
  Descriptor = 1 << 7,
  Scalar = 1 << 8,
  Vector = 1 << 9,
  Matrix = 1 << 10,

  operators = UnaryOp | BinaryOp | IndexUnaryOp,
  algebra = operators | Monoid | Semiring,
  collections = Scalar | Vector | Matrix,
};

}  // namespace owner

// One field of one object.
struct Property {
  Header& object;
  int field;
};

// What a getter gives for a type that an operator does not have. The call gives GrB_NO_VALUE.
inline constexpr int32_t no_number = INT32_MIN;
inline constexpr const char* no_text = nullptr;

template <class T>
struct Field {
  int id;
  unsigned owners;
  T (*get)(Property);
  void (*set)(Property, T) = nullptr;  // null if it is read-only
};

// The fields whose values are of this type: int32_t, size_t or const char*.
template <class T>
std::span<const Field<T>> fields();

template <>
std::span<const Field<int32_t>> fields();
template <>
std::span<const Field<size_t>> fields();
template <>
std::span<const Field<const char*>> fields();

// Null if that kind of object has no such field with values of this type.
template <class T>
const Field<T>* find_field(unsigned kind, int id) {
  for (const Field<T>& field : fields<T>()) {
    if (field.id == id && (field.owners & kind) != 0) return &field;
  }
  return nullptr;
}

}  // namespace tessera
