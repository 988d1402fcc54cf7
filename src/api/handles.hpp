#pragma once

// What the C handles point to.

#include <new>

#include "GraphBLAS.h"
#include "algebra/index_op.hpp"
#include "queue/collection.hpp"
#include "runtime/error.hpp"

namespace tessera {

// Unlikely numbers, so that a stray pointer is seldom taken for a handle.
enum class Kind : uint64_t {
  freed = 0,
  global = 0x7E55E7A0'00000001,
  type,
  unary_op,
  binary_op,
  index_op,
  monoid,
  semiring,
  descriptor,
  collection,
};

// The start of every handle.
struct Header {
  Kind kind;
  bool predefined = false;
  const char* error = nullptr;  // its own allocation, unless that failed

  // Each its own allocation, or null. See names.hpp.
  char* name = nullptr;
  char* c_name = nullptr;
};

struct Descriptor {
  bool replace = false;
  bool structural = false;
  bool complement = false;
  bool transpose_first = false;
  bool transpose_second = false;

  // Hints that are only read back: the planner picks the method, and results are always sorted.
  bool sort = false;
  int method = GrB_DEFAULT;
};

}  // namespace tessera

struct GB_Global_opaque {
  static constexpr auto kind = tessera::Kind::global;
  tessera::Header header;
};

struct GB_Type_opaque {
  static constexpr auto kind = tessera::Kind::type;
  tessera::Header header;
  const tessera::Type* type;
  tessera::Type user_type{};
};

struct GB_UnaryOp_opaque {
  static constexpr auto kind = tessera::Kind::unary_op;
  tessera::Header header;
  tessera::UnaryOp op;
};

struct GB_BinaryOp_opaque {
  static constexpr auto kind = tessera::Kind::binary_op;
  tessera::Header header;
  tessera::BinaryOp op;
};

struct GB_IndexUnaryOp_opaque {
  static constexpr auto kind = tessera::Kind::index_op;
  tessera::Header header;
  tessera::IndexOp op;
};

struct GB_Monoid_opaque {
  static constexpr auto kind = tessera::Kind::monoid;
  tessera::Header header;
  tessera::BinaryOp op;
  void* identity = nullptr;  // its own allocation; null for a predefined monoid
};

struct GB_Semiring_opaque {
  static constexpr auto kind = tessera::Kind::semiring;
  tessera::Header header;
  tessera::Semiring semiring;
};

struct GB_Descriptor_opaque {
  static constexpr auto kind = tessera::Kind::descriptor;
  tessera::Header header;
  tessera::Descriptor descriptor;
};

// Also behind GrB_Vector and GrB_Scalar, since clients cast between the three.
struct GB_Matrix_opaque {
  static constexpr auto kind = tessera::Kind::collection;
  tessera::Header header;
  tessera::Collection collection;
};

namespace tessera {

// Fails unless `handle` is a live object of that kind. `name` is the argument's.
void check_handle(const void* handle, Kind kind, const char* name);

template <class Object>
Object& checked(Object* handle, const char* name) {
  check_handle(handle, Object::kind, name);
  return *handle;
}

// The object that starts with this header, whose kind is known.
template <class Object>
Object& object_at(Header& header) {
  return reinterpret_cast<Object&>(header);
}

inline GrB_Matrix as_matrix(GrB_Matrix A) {
  return A;
}

inline GrB_Matrix as_matrix(GrB_Vector v) {
  return reinterpret_cast<GrB_Matrix>(v);
}

inline GrB_Matrix as_matrix(GrB_Scalar s) {
  return reinterpret_cast<GrB_Matrix>(s);
}

template <class Handle>
Collection& collection_of(Handle handle, const char* name) {
  return checked(as_matrix(handle), name).collection;
}

// A null descriptor has the defaults.
Descriptor descriptor_of(GrB_Descriptor handle);

// Fails with GrB_DOMAIN_MISMATCH unless values can go from the one type to the other.
void check_cast(const Type* from, const Type* to, const char* from_name, const char* to_name);

// The value in a GrB_Scalar, which must have one.
Value value_of(GrB_Scalar handle, const char* name);

// Checks and clears the place for a new handle.
template <class Handle>
void expect_new(Handle* place) {
  if (place == nullptr) fail(GrB_NULL_POINTER, "the place for the new handle is NULL");
  *place = nullptr;
}

// A new object with these members after its header.
template <class Object, class... Members>
Object* create(const Members&... members) {
  return new (allocate(1, sizeof(Object))) Object{{Object::kind}, members...};
}

}  // namespace tessera
