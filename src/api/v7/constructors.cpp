// What the macros of version 7 call to make types and operators, and its users' select operators.

#include "api/guard.hpp"
#include "api/handles.hpp"

using namespace tessera;

GrB_Info GB_Type_new(GrB_Type* type, size_t size, const char* size_text) {
  return GxB_Type_new(type, size, size_text, nullptr);
}

GrB_Info GB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                        GrB_Type xtype, const char* name) {
  return GxB_UnaryOp_new(op, function, ztype, xtype, name, nullptr);
}

GrB_Info GB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                         GrB_Type xtype, GrB_Type ytype, const char* name) {
  return GxB_BinaryOp_new(op, function, ztype, xtype, ytype, name, nullptr);
}

GrB_Info GxB_SelectOp_new(GxB_SelectOp* op, GxB_select_function function, GrB_Type xtype,
                          GrB_Type ttype) {
  return guarded(__func__, nullptr, [&] {
    expect_new(op);
    if (function == nullptr) fail(GrB_NULL_POINTER, "the function is NULL");

    const Type* x = xtype != nullptr ? checked(xtype, "xtype").type : nullptr;
    const Type* thunk = ttype != nullptr ? checked(ttype, "ttype").type : nullptr;
    *op = create<GB_SelectOp_opaque>(IndexOpcode::user, thunk != nullptr, function, x, thunk)
              .release();
  });
}

GrB_Info GB_SelectOp_new(GxB_SelectOp* op, GxB_select_function function, GrB_Type xtype,
                         GrB_Type ttype, const char* /*name*/) {
  return GxB_SelectOp_new(op, function, xtype, ttype);
}
