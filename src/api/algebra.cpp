// Making types, operators, monoids and semirings.

#include "api/c_values.hpp"
#include "api/guard.hpp"
#include "api/names.hpp"
#include "api/predefined.hpp"
#include "compiled/loops.hpp"

using namespace tessera;

namespace {

const Type* checked_type(GrB_Type handle, const char* name) {
  return checked(handle, name).type;
}

void* copy_of(const void* value, const Type* type) {
  return std::memcpy(allocate(1, type->size), value, type->size);
}

// The C name and the source of a type or an operator. Either may be null.
struct CText {
  const char* name = nullptr;
  const char* source = nullptr;
};

// The function that was given, or else the one that the text defines.
template <class Function>
Function function_for(Function given, CText text, std::initializer_list<const Type*> types) {
  if (given != nullptr) return given;
  return reinterpret_cast<Function>(
      compiled_function(definition_of(text.name, text.source), types));
}

template <class Object, class Maker>
GrB_Info define(const char* function, Object** handle, CText text, const Maker& make) {
  return guarded(function, nullptr, [&] {
    expect_new(handle);
    Owned<Object> object = make();

    if (text.name != nullptr && *text.name != '\0') {
      char name[GxB_MAX_NAME_LEN];
      std::snprintf(name, sizeof name, "%s", text.name);
      set_c_name(object->header, name);
    }
    if (text.source != nullptr) set_source(object->header, text.source);
    *handle = object.release();
  });
}

#if TESSERA_ABI < 8
// Its blobs know a type by the text that gave its size, which is mostly sizeof(name).
std::array<char, GxB_MAX_NAME_LEN> name_in_version_7(std::string_view text, size_t size) {
  const size_t open = text.find('(');
  if (text.starts_with("sizeof") && open != std::string_view::npos)
    text = text.substr(open + 1, text.find(')', open) - open - 1);

  std::array<char, GxB_MAX_NAME_LEN> name{};
  if (text.empty()) std::snprintf(name.data(), name.size(), "user_type_of_size_%zu", size);
  text.copy(name.data(), name.size() - 1);
  return name;
}
#endif

GrB_Info new_type(const char* function, GrB_Type* handle, size_t size, CText text) {
#if TESSERA_ABI < 8
  const auto name = name_in_version_7(or_empty(text.name), size);
  text.name = name.data();
#endif

  return define(function, handle, text, [&] {
    if (size == 0) size = compiled_size(definition_of(text.name, text.source));
    if (size == 0) fail(GrB_INVALID_VALUE, "the size of a type cannot be 0");

    auto type = create<GB_Type_opaque>(nullptr, Type{TypeCode::user, size, "a user-defined type"});
    type->type = &type->user_type;
    return type;
  });
}

GrB_Info new_op(const char* function, GrB_UnaryOp* op, GxB_unary_function f, GrB_Type ztype,
                GrB_Type xtype, CText text) {
  return define(function, op, text, [&] {
    const Type* z = checked_type(ztype, "ztype");
    const Type* x = checked_type(xtype, "xtype");
    return create<GB_UnaryOp_opaque>(
        UnaryOp{UnaryOpcode::user, z, x, function_for(f, text, {x, z})});
  });
}

template <class Op, class Code, class Object, class Function>
GrB_Info new_op(const char* function, Object** op, Function f, GrB_Type ztype, GrB_Type xtype,
                GrB_Type ytype, CText text) {
  return define(function, op, text, [&] {
    Op made{Code::user, checked_type(ztype, "ztype"), checked_type(xtype, "xtype"),
            checked_type(ytype, "ytype")};
    made.function = function_for(f, text, {made.x, made.y, made.z});
    return create<Object>(made);
  });
}

void check_monoid(const BinaryOp& op, ValuesIn identity) {
  require(identity.data, "the identity");
  if (op.reads_position()) fail(GrB_DOMAIN_MISMATCH, "a positional operator cannot make a monoid");

  if (op.x != op.z || op.y != op.z) {
    fail(GrB_DOMAIN_MISMATCH,
         "the operator takes %s and %s and gives %s, but a monoid needs one type", op.x->name,
         op.y->name, op.z->name);
  }
  if (identity.type_for(op.z, "the operator") != op.z) {
    fail(GrB_DOMAIN_MISMATCH, "the identity is %s, but the operator is %s", identity.type->name,
         op.z->name);
  }
}

GrB_Info new_monoid(const char* function, GrB_Monoid* handle, GrB_BinaryOp op_handle,
                    ValuesIn identity, std::optional<ValuesIn> terminal = std::nullopt) {
  return guarded(function, nullptr, [&] {
    expect_new(handle);
    const BinaryOp& op = checked(op_handle, "the operator").op;
    if (terminal) require(terminal->data, "the terminal");
    check_monoid(op, identity);

    auto monoid = create<GB_Monoid_opaque>(op, op_handle);
    monoid->identity = copy_of(identity.data, op.z);
    if (terminal) monoid->terminal = copy_of(terminal->data, op.z);
    if (op.is_user()) monoid->op.terminal = monoid->terminal;
    *handle = monoid.release();
  });
}

}  // namespace

GrB_Info GrB_Type_new(GrB_Type* type, size_t size) {
  return new_type(__func__, type, size, {});
}

GrB_Info GxB_Type_new(GrB_Type* type, size_t size, const char* name, const char* source) {
  return new_type(__func__, type, size, {name, source});
}

GrB_Info GxB_Type_from_name(GrB_Type* type, const char* name) {
  return guarded(__func__, nullptr, [&] {
    expect_new(type);
    require(name, "the name");

    // Clients also spell the complex types as C does.
    const auto is = [&](const char* other) { return std::strcmp(name, other) == 0; };
    if (is("float complex")) *type = GxB_FC32;
    if (is("double complex")) *type = GxB_FC64;

    for (const Type& builtin : builtin_types) {
      if (is(builtin.name) || is(c_name_of(&builtin))) *type = handle_of(&builtin);
    }
  });
}

GrB_Info GrB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                         GrB_Type xtype) {
  return new_op(__func__, op, function, ztype, xtype, {});
}

GrB_Info GxB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                         GrB_Type xtype, const char* name, const char* source) {
  return new_op(__func__, op, function, ztype, xtype, {name, source});
}

GrB_Info GrB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                          GrB_Type xtype, GrB_Type ytype) {
  return new_op<BinaryOp, Opcode>(__func__, op, function, ztype, xtype, ytype, {});
}

GrB_Info GxB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                          GrB_Type xtype, GrB_Type ytype, const char* name, const char* source) {
  return new_op<BinaryOp, Opcode>(__func__, op, function, ztype, xtype, ytype, {name, source});
}

GrB_Info GrB_IndexUnaryOp_new(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                              GrB_Type ztype, GrB_Type xtype, GrB_Type ytype) {
  return new_op<IndexOp, IndexOpcode>(__func__, op, function, ztype, xtype, ytype, {});
}

GrB_Info GxB_IndexUnaryOp_new(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                              GrB_Type ztype, GrB_Type xtype, GrB_Type ytype, const char* name,
                              const char* source) {
  return new_op<IndexOp, IndexOpcode>(__func__, op, function, ztype, xtype, ytype, {name, source});
}

GrB_Info GxB_IndexBinaryOp_new(GxB_IndexBinaryOp* op, GxB_index_binary_function function,
                               GrB_Type ztype, GrB_Type xtype, GrB_Type ytype, GrB_Type theta_type,
                               const char* name, const char* source) {
  return define(__func__, op, {name, source}, [&] {
    const BinaryOp types{Opcode::user_indexed, checked_type(ztype, "ztype"),
                         checked_type(xtype, "xtype"), checked_type(ytype, "ytype")};
    const Type* theta = checked_type(theta_type, "theta_type");
    return create<GB_IndexBinaryOp_opaque>(
        types, function_for(function, {name, source}, {types.x, types.y, types.z, theta}), theta);
  });
}

GrB_Info GxB_BinaryOp_new_IndexOp(GrB_BinaryOp* op, GxB_IndexBinaryOp index_op, GrB_Scalar theta) {
  return guarded(__func__, nullptr, [&] {
    expect_new(op);
    const GB_IndexBinaryOp_opaque& unbound = checked(index_op, "the operator");
    const Type* type = unbound.theta_type;
    check_cast(collection_of(theta, "theta").type(), type, "theta", "the operator's theta");

    auto bound = create<GB_BinaryOp_opaque>(unbound.op);
    bound->indexed = {unbound.function, copy_of(value_of(theta, "theta").as(type).data(), type)};
    bound->op.indexed = &bound->indexed;
    bound->theta_type = type;

    if (unbound.header.c_name != nullptr) set_c_name(bound->header, unbound.header.c_name);
    if (unbound.header.source != nullptr) set_source(bound->header, unbound.header.source);
    *op = bound.release();
  });
}

#define DEFINE(prefix, T, ctype)                                                            \
  GrB_Info prefix##_Monoid_new_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity) {   \
    return new_monoid(__func__, monoid, op, value_in(identity));                            \
  }                                                                                         \
  GrB_Info GxB_Monoid_terminal_new_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity, \
                                       ctype terminal) {                                    \
    return new_monoid(__func__, monoid, op, value_in(identity), value_in(terminal));        \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)

GrB_Info GrB_Semiring_new(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply) {
  return guarded(__func__, nullptr, [&] {
    expect_new(semiring);
    const Semiring parts{checked(add, "the monoid").op, checked(multiply, "the multiply").op};
    if (parts.multiply.z != parts.add.z) {
      fail(GrB_DOMAIN_MISMATCH, "the multiply gives %s, but the monoid adds %s",
           parts.multiply.z->name, parts.add.z->name);
    }

    // The monoid may be freed first.
    auto made = create<GB_Semiring_opaque>(parts, add, multiply);
    if (parts.add.terminal != nullptr) made->terminal = copy_of(parts.add.terminal, parts.add.z);
    made->semiring.add.terminal = made->terminal;
    *semiring = made.release();
  });
}
