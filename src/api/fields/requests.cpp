#include "api/fields/requests.hpp"

#include <bit>

#include "api/guard.hpp"
#include "api/predefined.hpp"

namespace tessera {
namespace {

Kind kind_of(const Request& request) {
  // In the order of the owners' bits.
  using enum Kind;
  constexpr Kind kinds[] = {
      global,     type,       unary_op,   binary_op,  index_op,        monoid,  semiring,
      descriptor, collection, collection, collection, index_binary_op, context, blob};
  return kinds[std::countr_zero(request.owner)];
}

Property property_of(const Request& request) {
  check_handle(request.handle, kind_of(request), "the object");
  return {*static_cast<Header*>(request.handle), request.field};
}

template <class T>
const Field<T>& expect(const Request& request, const char* type) {
  if (const Field<T>* found = request.find<T>()) return *found;
  fail(GrB_INVALID_VALUE, "a %s has no field %d of type %s", name_of(kind_of(request)),
       request.field, type);
}

// `read` says whether the field has a value.
GrB_Info get(Request request, const void* place, FunctionRef<bool(Property)> read) {
  if (request.owner == owner::Descriptor && request.handle == nullptr) {
    request.handle = default_descriptor();
  }

  bool found = false;
  const GrB_Info info = guarded_read("GrB_get", request.handle, [&] {
    const Property property = property_of(request);
    require(place, "the place for the value");
    found = read(property);
  });
  return info == GrB_SUCCESS && !found ? GrB_NO_VALUE : info;
}

// Of any field that a GrB_Scalar can take.
std::optional<Value> scalar_value(const Request& request, Property property) {
  if (const auto* field = request.find<std::optional<Value>>()) return field->get(property);
  if (const auto* field = request.find<size_t>()) return Value::of<uint64_t>(field->get(property));
  if (const auto* field = request.find<double>()) return Value::of(field->get(property));

  const int32_t number = expect<int32_t>(request, "Scalar").get(property);
  return number != no_number ? std::optional(Value::of(number)) : std::nullopt;
}

// `value` is called once the field is known to take one.
template <class T>
GrB_Info set(const Request& request, const char* type, FunctionRef<T()> value) {
  return guarded("GrB_set", request.handle, [&] {
    const Property property = property_of(request);
    const Field<T>& field = expect<T>(request, type);
    if (field.set == nullptr) {
      fail(GrB_INVALID_VALUE, "field %d of a %s is read-only", field.id, name_of(kind_of(request)));
    }

    const bool is_library = (request.owner & (owner::Global | owner::Context)) != 0;
    if (property.object.predefined && (!is_library || field.id == GrB_NAME)) {
      fail(GrB_INVALID_VALUE, "%s is predefined, and cannot be changed",
           identifier_of(property.object));
    }
    field.set(property, value());
  });
}

template <class T>
GrB_Info set_from_scalar(const Request& request, GrB_Scalar scalar) {
  return set<T>(request, "Scalar", [&] {
    const Value given = value_of(scalar, "the scalar");
    check_cast(given.type(), type_of<T>(), "the scalar", "the field");

    T number = 0;
    cast(&number, type_of<T>(), given.data(), given.type(), 1);
    return number;
  });
}

}  // namespace

GrB_Info get_number(const Request& request, int32_t* value) {
  return get(request, value, [&](Property property) {
    const int32_t number = expect<int32_t>(request, "INT32").get(property);
    *value = number != no_number ? number : -1;
    return number != no_number;
  });
}

GrB_Info get_real(const Request& request, double* value) {
  return get(request, value, [&](Property property) {
    *value = expect<double>(request, "FP64").get(property);
    return true;
  });
}

GrB_Info get_text_address(const Request& request, const char** value) {
  return get(request, value, [&](Property property) {
    const char* text = expect<const char*>(request, "String").get(property);
    *value = text != no_text ? text : "";
    return text != no_text;
  });
}

GrB_Info get_text(const Request& request, char* value) {
  const char* text = nullptr;
  const GrB_Info info = get_text_address(request, value != nullptr ? &text : nullptr);
  if (text != nullptr) std::memcpy(value, text, std::strlen(text) + 1);
  return info;
}

GrB_Info get_opaque(const Request& request, void* value) {
  return get(request, value, [&](Property property) {
    if (const auto* field = request.find<std::optional<Value>>()) {
      const std::optional<Value> found = field->get(property);
      if (found) std::memcpy(value, found->data(), found->type()->size);
      return found.has_value();
    }

    const Opaque found = expect<Opaque>(request, "VOID").get(property);
    std::memcpy(value, found.data, found.size);
    return true;
  });
}

// Of a string or a VOID, the room that it needs.
GrB_Info get_size(const Request& request, size_t* value) {
  return get(request, value, [&](Property property) {
    if (const auto* size = request.find<size_t>()) {
      *value = size->get(property);
    } else if (const auto* opaque = request.find<Opaque>()) {
      *value = opaque->get(property).size;
    } else if (const auto* field = request.find<std::optional<Value>>()) {
      const std::optional<Value> found = field->get(property);
      *value = found ? found->type()->size : 0;
      return found.has_value();
    } else {
      const char* text = expect<const char*>(request, "SIZE, String or VOID").get(property);
      *value = text != no_text ? std::strlen(text) + 1 : 1;
      return text != no_text;
    }
    return true;
  });
}

GrB_Info get_scalar(const Request& request, GrB_Scalar value) {
  return get(request, value, [&](Property property) {
    Collection& scalar = output_of(as_matrix(value), "the scalar");
    if (scalar.shape() != Shape{1, 1}) fail(GrB_DIMENSION_MISMATCH, "the scalar is not 1x1");

    const std::optional<Value> found = scalar_value(request, property);
    if (found) check_cast(found->type(), scalar.type(), "the field", "the scalar");
    scalar.set(0, 0, found ? found->as(scalar.type()).data() : nullptr);

    // That a monoid has no terminal is said by the empty scalar alone.
    return found || request.field == GxB_MONOID_TERMINAL;
  });
}

GrB_Info set_number(const Request& request, int32_t value) {
  return set<int32_t>(request, "INT32", [&] { return value; });
}

GrB_Info set_real(const Request& request, double value) {
  return set<double>(request, "FP64", [&] { return value; });
}

GrB_Info set_text(const Request& request, const char* value) {
  return set<const char*>(request, "String", [&] {
    require(value, "the string");
    return value;
  });
}

GrB_Info set_opaque(const Request& request, Opaque value) {
  return set<Opaque>(request, "VOID", [&] { return value; });
}

GrB_Info set_scalar(const Request& request, GrB_Scalar value) {
  if (request.find<double>() != nullptr) return set_from_scalar<double>(request, value);
  return set_from_scalar<int32_t>(request, value);
}

}  // namespace tessera
