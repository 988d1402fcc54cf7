/* User-defined types, operators, monoids and semirings. Part of GraphBLAS.h. */

#ifndef TESSERA_ALGEBRA_H
#define TESSERA_ALGEBRA_H

/* A type whose values are `size` plain bytes. It must outlive the objects that use it. */
GrB_Info GrB_Type_new(GrB_Type* type, size_t size);

/* An operation that uses a user-defined operator runs before the call returns. */
GrB_Info GrB_UnaryOp_new(GrB_UnaryOp* op, GB_unary_function function, GrB_Type ztype,
                         GrB_Type xtype);
GrB_Info GrB_BinaryOp_new(GrB_BinaryOp* op, GB_binary_function function, GrB_Type ztype,
                          GrB_Type xtype, GrB_Type ytype);
GrB_Info GrB_IndexUnaryOp_new(GrB_IndexUnaryOp* op, GB_index_unary_function function,
                              GrB_Type ztype, GrB_Type xtype, GrB_Type ytype);

#ifndef GRAPHBLAS_VANILLA
/* The same with a C name and the C source, which are kept as GxB_JIT_C_NAME and
 * GxB_JIT_C_DEFINITION and may be NULL. If there is a C compiler, loops are compiled around the
 * source once they have enough work. A size of 0 or a NULL function is compiled from it at once,
 * and GxB_JIT_ERROR says that this failed. */
GrB_Info GxB_Type_new(GrB_Type* type, size_t size, const char* name, const char* source);
GrB_Info GxB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                         GrB_Type xtype, const char* name, const char* source);
GrB_Info GxB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                          GrB_Type xtype, GrB_Type ytype, const char* name, const char* source);
GrB_Info GxB_IndexUnaryOp_new(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                              GrB_Type ztype, GrB_Type xtype, GrB_Type ytype, const char* name,
                              const char* source);
GrB_Info GxB_IndexBinaryOp_new(GxB_IndexBinaryOp* op, GxB_index_binary_function function,
                               GrB_Type ztype, GrB_Type xtype, GrB_Type ytype, GrB_Type theta_type,
                               const char* name, const char* source);

/* Binds a copy of theta. The result can be a multiply or an element-wise operator, but not a sum.
 */
GrB_Info GxB_BinaryOp_new_IndexOp(GrB_BinaryOp* op, GxB_IndexBinaryOp index_op, GrB_Scalar theta);
#endif

/* `op` must be associative and commutative, and all its types that of the identity. A terminal is a
 * value that no further term changes. */
#define GB_DECLARE(prefix, T, ctype)                                                     \
  GrB_Info prefix##_Monoid_new_##T(GrB_Monoid* monoid, GrB_BinaryOp op, ctype identity); \
  GB_EXTENSION(GrB_Info GxB_Monoid_terminal_new_##T(GrB_Monoid* monoid, GrB_BinaryOp op, \
                                                    ctype identity, ctype terminal);)
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void*)
#undef GB_DECLARE

/* `multiply` must give the type of `add`. */
GrB_Info GrB_Semiring_new(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply);

#ifndef GRAPHBLAS_VANILLA
/* The built-in type with this C name or identifier, as in "double" or "GrB_FP64"; otherwise NULL.
 */
GrB_Info GxB_Type_from_name(GrB_Type* type, const char* name);
#endif

#endif
