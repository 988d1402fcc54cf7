/* Older names for what other calls do. Part of GraphBLAS.h. */

#ifndef TESSERA_HISTORICAL_H
#define TESSERA_HISTORICAL_H

/* As their GrB_ namesakes. */
GrB_Info GxB_Scalar_new(GrB_Scalar* s, GrB_Type type);
GrB_Info GxB_Scalar_dup(GrB_Scalar* copy, GrB_Scalar original);
GrB_Info GxB_Scalar_clear(GrB_Scalar s);
GrB_Info GxB_Scalar_nvals(GrB_Index* nvals, GrB_Scalar s);
GrB_Info GxB_Scalar_free(GrB_Scalar* s);
GrB_Info GxB_Scalar_wait(GrB_Scalar* s);
GrB_Info GxB_Scalar_error(const char** text, GrB_Scalar s);
GrB_Info GxB_Vector_resize(GrB_Vector w, GrB_Index size);
GrB_Info GxB_Matrix_resize(GrB_Matrix C, GrB_Index nrows, GrB_Index ncols);
GrB_Info GxB_kron(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_BinaryOp op, GrB_Matrix A,
                  GrB_Matrix B, GrB_Descriptor desc);
GrB_Info GxB_Descriptor_get(GB_ENUM(GrB_Desc_Value) * value, GrB_Descriptor desc, int field);

#define GB_DECLARE(prefix, T, ctype)                         \
  GrB_Info GxB_Scalar_setElement_##T(GrB_Scalar s, ctype x); \
  GrB_Info GxB_Scalar_extractElement_##T(ctype* x, GrB_Scalar s);
GB_FOR_REAL_C_TYPES(GB_DECLARE)
#undef GB_DECLARE
GrB_Info GxB_Scalar_setElement_UDT(GrB_Scalar s, void* x);
GrB_Info GxB_Scalar_extractElement_UDT(void* x, GrB_Scalar s);

/*   apply_BinaryOp1st, 2nd  as the GrB_ forms that end in _Scalar
 *   select                  as GrB_select. The thunk is cast to the type of A, and NULL is 0
 *   iso                     reads GxB_ISO */
#define GB_DECLARE(Kind)                                                                        \
  GrB_Info GxB_##Kind##_apply_BinaryOp1st(GrB_##Kind C, GrB_##Kind M, GrB_BinaryOp accum,       \
                                          GrB_BinaryOp op, GrB_Scalar x, GrB_##Kind A,          \
                                          GrB_Descriptor desc);                                 \
  GrB_Info GxB_##Kind##_apply_BinaryOp2nd(GrB_##Kind C, GrB_##Kind M, GrB_BinaryOp accum,       \
                                          GrB_BinaryOp op, GrB_##Kind A, GrB_Scalar y,          \
                                          GrB_Descriptor desc);                                 \
  GrB_Info GxB_##Kind##_select(GrB_##Kind C, GrB_##Kind M, GrB_BinaryOp accum, GxB_SelectOp op, \
                               GrB_##Kind A, GrB_Scalar thunk, GrB_Descriptor desc);            \
  GrB_Info GxB_##Kind##_iso(bool* iso, GrB_##Kind A);
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE

/* Types, as handles. Those of a predefined GxB_SelectOp are NULL, as it takes any. */
GrB_Info GxB_UnaryOp_xtype(GrB_Type* type, GrB_UnaryOp op);
GrB_Info GxB_UnaryOp_ztype(GrB_Type* type, GrB_UnaryOp op);
GrB_Info GxB_BinaryOp_xtype(GrB_Type* type, GrB_BinaryOp op);
GrB_Info GxB_BinaryOp_ytype(GrB_Type* type, GrB_BinaryOp op);
GrB_Info GxB_BinaryOp_ztype(GrB_Type* type, GrB_BinaryOp op);
GrB_Info GxB_SelectOp_xtype(GrB_Type* type, GxB_SelectOp op);
GrB_Info GxB_SelectOp_ttype(GrB_Type* type, GxB_SelectOp op);

/* Types, as C names. `name` has room for GxB_MAX_NAME_LEN characters. */
GrB_Info GxB_Type_name(char* name, GrB_Type type);
GrB_Info GxB_UnaryOp_xtype_name(char* name, GrB_UnaryOp op);
GrB_Info GxB_UnaryOp_ztype_name(char* name, GrB_UnaryOp op);
GrB_Info GxB_BinaryOp_xtype_name(char* name, GrB_BinaryOp op);
GrB_Info GxB_BinaryOp_ytype_name(char* name, GrB_BinaryOp op);
GrB_Info GxB_BinaryOp_ztype_name(char* name, GrB_BinaryOp op);
GrB_Info GxB_IndexUnaryOp_xtype_name(char* name, GrB_IndexUnaryOp op);
GrB_Info GxB_IndexUnaryOp_ytype_name(char* name, GrB_IndexUnaryOp op);
GrB_Info GxB_IndexUnaryOp_ztype_name(char* name, GrB_IndexUnaryOp op);
GrB_Info GxB_Scalar_type_name(char* name, GrB_Scalar s);
GrB_Info GxB_Vector_type_name(char* name, GrB_Vector v);
GrB_Info GxB_Matrix_type_name(char* name, GrB_Matrix A);
GrB_Info GxB_deserialize_type_name(char* name, const void* blob, GrB_Index size);

GrB_Info GxB_Type_size(size_t* size, GrB_Type type);

/* The parts of monoids and semirings. */
GrB_Info GxB_Monoid_operator(GrB_BinaryOp* op, GrB_Monoid monoid);
GrB_Info GxB_Monoid_identity(void* identity, GrB_Monoid monoid);
GrB_Info GxB_Monoid_terminal(bool* has_terminal, void* terminal, GrB_Monoid monoid);
GrB_Info GxB_Semiring_add(GrB_Monoid* add, GrB_Semiring semiring);
GrB_Info GxB_Semiring_multiply(GrB_BinaryOp* multiply, GrB_Semiring semiring);

#endif
