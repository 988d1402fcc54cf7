#include "api/names.hpp"

#include "algebra/definition.hpp"
#include "api/predefined.hpp"

namespace tessera {
namespace {

void check_unset(const char* name) {
  if (name != nullptr) fail(GrB_ALREADY_SET, "the name is set already, to \"%s\"", name);
}

// Sets a C name or a source, and gives a compiler the two once both are known.
void define(Header& object, char*& place, const char* text) {
  const Definition* definition = &place == &object.source ? definition_of(object.c_name, text)
                                                          : definition_of(text, object.source);
  replace_text(place, text);

  switch (object.kind) {
    case Kind::type: object_at<GB_Type_opaque>(object).user_type.definition = definition; break;
    case Kind::unary_op: object_at<GB_UnaryOp_opaque>(object).op.definition = definition; break;
    case Kind::binary_op: object_at<GB_BinaryOp_opaque>(object).op.definition = definition; break;
    case Kind::index_op:
      object_at<GB_IndexUnaryOp_opaque>(object).op.definition = definition;
      break;
    default: break;
  }
}

}  // namespace

void replace_text(char*& place, const char* text) {
  const size_t size = std::strlen(text) + 1;
  void* copy = size > 1 ? std::memcpy(allocate(size, 1), text, size) : nullptr;
  release(std::exchange(place, static_cast<char*>(copy)));
}

const char* name_of(const Header& object) {
  return object.predefined ? identifier_of(object) : or_empty(object.name);
}

const char* name_of(const Type* type) {
  return type->code == TypeCode::user ? name_of(handle_of(type)->header) : type->name;
}

const char* c_name_of(const Header& op) {
  return op.predefined ? identifier_of(op) : or_empty(op.c_name);
}

const char* c_name_of(const Type* type) {
#define C_NAME(prefix, T, ctype) #ctype,
  static constexpr const char* builtin_names[] = {GB_FOR_C_TYPES(C_NAME)};
#undef C_NAME

  if (type->code == TypeCode::user) return c_name_of(handle_of(type)->header);
  return builtin_names[static_cast<size_t>(type->code)];
}

void set_name(Header& object, const char* name) {
  const bool may_change = object.kind == Kind::collection || object.kind == Kind::descriptor ||
                          object.kind == Kind::context;
  if (!may_change) check_unset(object.name);
  replace_text(object.name, name);

  if (object.kind == Kind::type && object.name != nullptr) {
    object_at<GB_Type_opaque>(object).user_type.name = object.name;
  }
}

void set_c_name(Header& object, const char* name) {
  check_unset(object.c_name);

  const size_t length = std::strlen(name);
  if (length == 0 || length >= GxB_MAX_NAME_LEN) {
    fail(GrB_INVALID_VALUE, "the C name has %zu characters, but must have from 1 to %d", length,
         GxB_MAX_NAME_LEN - 1);
  }
  define(object, object.c_name, name);
}

const char* source_of(const Header& object) {
  return or_empty(object.source);
}

void set_source(Header& object, const char* source) {
  if (object.source != nullptr) fail(GrB_ALREADY_SET, "the definition is set already");
  define(object, object.source, source);
}

}  // namespace tessera
