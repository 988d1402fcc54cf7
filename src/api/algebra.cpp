#include "api/c_values.hpp"
#include "api/guard.hpp"

using namespace tessera;

namespace {

const Type* checked_type(GrB_Type handle, const char* name) {
  return checked(handle, name).type;
}

template <class Function>
void require_function(Function function) {
  if (function == nullptr) fail(GrB_NULL_POINTER, "the function is NULL");
}

GrB_Info new_monoid(GrB_Monoid* monoid, GrB_BinaryOp handle, ValuesIn identity) {
  return guarded("GrB_Monoid_new", nullptr, [&] {
    expect_new(monoid);
    const BinaryOp& op = checked(handle, "the operator").op;
    require(identity.data, "the identity");

    if (op.is_positional()) fail(GrB_DOMAIN_MISMATCH, "a positional operator cannot make a monoid");
    if (op.x != op.z || op.y != op.z) {
      fail(GrB_DOMAIN_MISMATCH,
           "the operator takes %s and %s and gives %s, but a monoid needs one type", op.x->name,
           op.y->name, op.z->name);
    }
    if (identity.type_for(op.z, "the operator") != op.z) {
      fail(GrB_DOMAIN_MISMATCH, "the identity is %s, but the operator is %s", identity.type->name,
           op.z->name);
    }

    std::unique_ptr<void, void (*)(void*)> copy(allocate(1, op.z->size), release);
    std::memcpy(copy.get(), identity.data, op.z->size);
    *monoid = create<GB_Monoid_opaque>(op);
    (*monoid)->identity = copy.release();
  });
}

}  // namespace

GrB_Info GrB_Type_new(GrB_Type* type, size_t size) {
  return guarded("GrB_Type_new", nullptr, [&] {
    expect_new(type);
    if (size == 0) fail(GrB_INVALID_VALUE, "the size of a type cannot be 0");

    *type = create<GB_Type_opaque>(nullptr, Type{TypeCode::user, size, "a user-defined type"});
    (*type)->type = &(*type)->user_type;
  });
}

GrB_Info GrB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                         GrB_Type xtype) {
  return guarded("GrB_UnaryOp_new", nullptr, [&] {
    expect_new(op);
    require_function(function);
    *op = create<GB_UnaryOp_opaque>(UnaryOp{UnaryOpcode::user, checked_type(ztype, "ztype"),
                                            checked_type(xtype, "xtype"), function});
  });
}

GrB_Info GrB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                          GrB_Type xtype, GrB_Type ytype) {
  return guarded("GrB_BinaryOp_new", nullptr, [&] {
    expect_new(op);
    require_function(function);
    *op = create<GB_BinaryOp_opaque>(BinaryOp{Opcode::user, checked_type(ztype, "ztype"),
                                              checked_type(xtype, "xtype"),
                                              checked_type(ytype, "ytype"), function});
  });
}

GrB_Info GrB_IndexUnaryOp_new(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                              GrB_Type ztype, GrB_Type xtype, GrB_Type ytype) {
  return guarded("GrB_IndexUnaryOp_new", nullptr, [&] {
    expect_new(op);
    require_function(function);
    *op = create<GB_IndexUnaryOp_opaque>(IndexOp{IndexOpcode::user, checked_type(ztype, "ztype"),
                                                 checked_type(xtype, "xtype"),
                                                 checked_type(ytype, "ytype"), function});
  });
}

#define DEFINE(prefix, T, ctype)                                                          \
  GrB_Info prefix##_Monoid_new_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity) { \
    return new_monoid(monoid, op, value_in(identity));                                    \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)

GrB_Info GrB_Semiring_new(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply) {
  return guarded("GrB_Semiring_new", nullptr, [&] {
    expect_new(semiring);
    const Semiring parts{checked(add, "the monoid").op, checked(multiply, "the multiply").op};
    if (parts.multiply.z != parts.add.z) {
      fail(GrB_DOMAIN_MISMATCH, "the multiply gives %s, but the monoid adds %s",
           parts.multiply.z->name, parts.add.z->name);
    }
    *semiring = create<GB_Semiring_opaque>(parts);
  });
}
