#pragma once

// The fields of GrB_get and GrB_set: which objects have them, and how they are read and written.

#include <span>
#include <tuple>

#include "api/handles.hpp"
#include "io/blob/parts.hpp"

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
  IndexBinaryOp = 1 << 11,
  Context = 1 << 12,
  Serialized = 1 << 13,

  operators = UnaryOp | BinaryOp | IndexUnaryOp | IndexBinaryOp,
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

// A VOID value. A getter points at it. A setter is given the caller's pointer, which for a function
// is the value itself.
struct Opaque {
  const void* data;
  size_t size;

  template <class T>
  static Opaque at(const T& value) {
    return {&value, sizeof value};  // NOLINT(bugprone-sizeof-expression): it may be a handle
  }

  // Fails unless the caller's size is at least that of a T.
  template <class T>
  const Opaque& holding() const {
    if (size < sizeof(T))
      fail(GrB_INVALID_VALUE, "the size is %zu, but must be %zu", size, sizeof(T));
    return *this;
  }

  template <class Function>
  Function function() const {
    void* address = const_cast<void*>(holding<Function>().data);
    return reinterpret_cast<Function>(address);
  }
};

template <class T>
struct Field {
  int id;
  unsigned owners;
  T (*get)(Property);
  void (*set)(Property, T) = nullptr;  // null if it is read-only
};

// The fields of some kinds of object, by the type of their values.
struct Fields {
  std::span<const Field<int32_t>> numbers = {};
  std::span<const Field<double>> reals = {};
  std::span<const Field<const char*>> texts = {};
  std::span<const Field<Opaque>> opaques = {};
  std::span<const Field<size_t>> sizes = {};
  std::span<const Field<std::optional<Value>>> values = {};

  template <class T>
  std::span<const Field<T>> of() const {
    return std::get<std::span<const Field<T>>>(
        std::tuple(numbers, reals, texts, opaques, sizes, values));
  }
};

extern const Fields object_fields;
extern const Fields storage_fields;
extern const Fields library_fields;
extern const Fields blob_fields;
extern const Fields arena_fields;

// Null if that kind of object has no such field with values of this type.
template <class T>
const Field<T>* find_field(unsigned kind, int id) {
  for (const Fields* table :
       {&object_fields, &storage_fields, &library_fields, &blob_fields, &arena_fields}) {
    for (const Field<T>& field : table->of<T>()) {
      if (field.id == id && (field.owners & kind) != 0) return &field;
    }
  }
  return nullptr;
}

// The getter of a field that never changes.
template <int32_t value>
int32_t constant(Property /*p*/) {
  return value;
}

// The library's fields are those of GxB_CONTEXT_WORLD.
inline GxB_Context context_of(Property p) {
  return p.object.kind == Kind::global ? GxB_CONTEXT_WORLD
                                       : &object_at<GB_Context_opaque>(p.object);
}

// Its GrB_Type_Code.
int32_t public_code(TypeCode code);

// The object of a GxB_Serialized_get.
struct BlobObject {
  Header header{Kind::blob};
  io::BlobParts parts;
};

// Fails with GrB_INVALID_OBJECT unless it is a blob, as far as can be seen without unpacking it.
io::BlobParts checked_parts(const void* blob, size_t size);

}  // namespace tessera
