// GrB_get and GrB_set, for the fields in the tables of fields.cpp.

#include "api/fields.hpp"
#include "api/guard.hpp"
#include "api/predefined.hpp"

using namespace tessera;

namespace {

// The object and the field that a call names. The handle is not checked yet.
struct Request {
  void* handle;
  Kind kind;
  unsigned owner;
  const char* kind_name;
  int field;

  Property property() const {
    check_handle(handle, kind, "the object");
    return {*static_cast<Header*>(handle), field};
  }

  template <class T>
  const Field<T>* find() const {
    return find_field<T>(owner, field);
  }

  [[noreturn]] void refuse(const char* type) const {
    fail(GrB_INVALID_VALUE, "a %s has no field %d of type %s", kind_name, field, type);
  }

  template <class T>
  const Field<T>& expect(const char* type) const {
    const Field<T>* found = find<T>();
    if (found == nullptr) refuse(type);
    return *found;
  }
};

// `read` says whether the field has a value.
GrB_Info get(Request request, const void* place, FunctionRef<bool(Property)> read) {
  if (request.kind == Kind::descriptor && request.handle == nullptr) {
    request.handle = default_descriptor();
  }

  bool found = false;
  const GrB_Info info = guarded("GrB_get", request.handle, [&] {
    const Property property = request.property();
    require(place, "the place for the value");
    found = read(property);
  });
  return info == GrB_SUCCESS && !found ? GrB_NO_VALUE : info;
}

GrB_Info get_number(const Request& request, int32_t* value) {
  return get(request, value, [&](Property property) {
    const int32_t number = request.expect<int32_t>("INT32").get(property);
    *value = number != no_number ? number : -1;
    return number != no_number;
  });
}

GrB_Info get_text(const Request& request, char* value) {
  return get(request, value, [&](Property property) {
    const char* text = request.expect<const char*>("String").get(property);
    const char* result = text != no_text ? text : "";
    std::memcpy(value, result, std::strlen(result) + 1);
    return text != no_text;
  });
}

// Of a string, the room that it needs.
GrB_Info get_size(const Request& request, size_t* value) {
  return get(request, value, [&](Property property) {
    if (const auto* field = request.find<size_t>()) {
      *value = field->get(property);
      return true;
    }

    const char* text = request.expect<const char*>("SIZE or String").get(property);
    *value = text != no_text ? std::strlen(text) + 1 : 1;
    return text != no_text;
  });
}

template <class T>
void store(Collection& scalar, T number) {
  check_cast(type_of<T>(), scalar.type(), "the field", "the scalar");
  scalar.set(0, 0, Value::of(number).as(scalar.type()).data());
}

GrB_Info get_scalar(const Request& request, GrB_Scalar value) {
  return get(request, value, [&](Property property) {
    Collection& scalar = collection_of(value, "the scalar");
    if (scalar.shape() != Shape{1, 1}) fail(GrB_DIMENSION_MISMATCH, "the scalar is not 1x1");

    if (const auto* field = request.find<size_t>()) {
      store<uint64_t>(scalar, field->get(property));
      return true;
    }

    const int32_t number = request.expect<int32_t>("INT32 or SIZE").get(property);
    if (number != no_number) {
      store(scalar, number);
    } else {
      scalar.set(0, 0, nullptr);
    }
    return number != no_number;
  });
}

GrB_Info get_bytes(const Request& request, void* value) {
  return get(request, value, [&](Property) -> bool { request.refuse("VOID"); });
}

// `value` is called once the field is known to take one.
template <class T>
GrB_Info set(const Request& request, const char* type, FunctionRef<T()> value) {
  return guarded("GrB_set", request.handle, [&] {
    const Property property = request.property();
    const Field<T>& field = request.expect<T>(type);
    if (field.set == nullptr) {
      fail(GrB_INVALID_VALUE, "field %d of a %s is read-only", field.id, request.kind_name);
    }
    if (property.object.predefined && request.kind != Kind::global) {
      fail(GrB_INVALID_VALUE, "%s is predefined, and cannot be changed",
           identifier_of(property.object));
    }
    field.set(property, value());
  });
}

GrB_Info set_number(const Request& request, int32_t value) {
  return set<int32_t>(request, "INT32", [&] { return value; });
}

GrB_Info set_text(const Request& request, const char* value) {
  return set<const char*>(request, "String", [&] {
    require(value, "the string");
    return value;
  });
}

GrB_Info set_scalar(const Request& request, GrB_Scalar value) {
  return set<int32_t>(request, "INT32", [&] {
    const Value given = value_of(value, "the scalar");
    check_cast(given.type(), type_of<int32_t>(), "the scalar", "the field");

    int32_t number = 0;
    cast(&number, type_of<int32_t>(), given.data(), given.type(), 1);
    return number;
  });
}

GrB_Info set_bytes(const Request& request) {
  return guarded("GrB_set", request.handle, [&] {
    request.property();
    request.refuse("VOID");
  });
}

}  // namespace

#define DEFINE_FOR(Handle, REQUEST)                                                        \
  GrB_Info Handle##_get_Scalar(Handle object, GrB_Scalar value, int field) {               \
    return get_scalar(REQUEST, value);                                                     \
  }                                                                                        \
  GrB_Info Handle##_get_String(Handle object, char* value, int field) {                    \
    return get_text(REQUEST, value);                                                       \
  }                                                                                        \
  GrB_Info Handle##_get_INT32(Handle object, int32_t* value, int field) {                  \
    return get_number(REQUEST, value);                                                     \
  }                                                                                        \
  GrB_Info Handle##_get_SIZE(Handle object, size_t* value, int field) {                    \
    return get_size(REQUEST, value);                                                       \
  }                                                                                        \
  GrB_Info Handle##_get_VOID(Handle object, void* value, int field) {                      \
    return get_bytes(REQUEST, value);                                                      \
  }                                                                                        \
  GrB_Info Handle##_set_Scalar(Handle object, GrB_Scalar value, int field) {               \
    return set_scalar(REQUEST, value);                                                     \
  }                                                                                        \
  GrB_Info Handle##_set_String(Handle object, char* value, int field) {                    \
    return set_text(REQUEST, value);                                                       \
  }                                                                                        \
  GrB_Info Handle##_set_INT32(Handle object, int32_t value, int field) {                   \
    return set_number(REQUEST, value);                                                     \
  }                                                                                        \
  GrB_Info Handle##_set_VOID(Handle object, void* /*value*/, int field, size_t /*size*/) { \
    return set_bytes(REQUEST);                                                             \
  }
#define DEFINE(Name, kind) \
  DEFINE_FOR(GrB_##Name, (Request{object, Kind::kind, owner::Name, "GrB_" #Name, field}))
DEFINE(Global, global)
DEFINE(Type, type)
DEFINE(UnaryOp, unary_op)
DEFINE(BinaryOp, binary_op)
DEFINE(IndexUnaryOp, index_op)
DEFINE(Monoid, monoid)
DEFINE(Semiring, semiring)
DEFINE(Descriptor, descriptor)
DEFINE(Scalar, collection)
DEFINE(Vector, collection)
DEFINE(Matrix, collection)
