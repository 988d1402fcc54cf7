/* User-defined types, operators, monoids and semirings. Part of GraphBLAS.h. */

#ifndef TESSERA_ALGEBRA_H
#define TESSERA_ALGEBRA_H

/* A type whose values are `size` plain bytes. It must outlive the objects that use it. */
GrB_Info GrB_Type_new(GrB_Type* type, size_t size);

/* An operation that uses a user-defined operator runs before the call returns. */
GrB_Info GrB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                         GrB_Type xtype);
GrB_Info GrB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                          GrB_Type xtype, GrB_Type ytype);
GrB_Info GrB_IndexUnaryOp_new(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                              GrB_Type ztype, GrB_Type xtype, GrB_Type ytype);

/* `op` must be associative and commutative, and all its types that of the identity. */
#define GB_DECLARE(prefix, T, ctype) \
  GrB_Info prefix##_Monoid_new_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void*)
#undef GB_DECLARE

/* `multiply` must give the type of `add`. */
GrB_Info GrB_Semiring_new(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply);

#endif
