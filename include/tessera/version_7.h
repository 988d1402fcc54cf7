/* What only version 7 has. Part of GraphBLAS.h. */

#ifndef TESSERA_VERSION_7_H
#define TESSERA_VERSION_7_H

/* As their GrB_ namesakes, with the source text of the size or of the function as a name. */
GrB_Info GB_Type_new(GrB_Type* type, size_t size, const char* size_text);
GrB_Info GB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                        GrB_Type xtype, const char* name);
GrB_Info GB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                         GrB_Type xtype, GrB_Type ytype, const char* name);

/* Whether GxB_select keeps the entry x at row i and column j. */
typedef bool (*GxB_select_function)(GrB_Index i, GrB_Index j, const void* x, const void* thunk);

/* With a NULL xtype, x is of the input's type. With a NULL ttype there is no thunk. */
GrB_Info GxB_SelectOp_new(GxB_SelectOp* op, GxB_select_function function, GrB_Type xtype,
                          GrB_Type ttype);
GrB_Info GB_SelectOp_new(GxB_SelectOp* op, GxB_select_function function, GrB_Type xtype,
                         GrB_Type ttype, const char* name);
GrB_Info GxB_SelectOp_free(GxB_SelectOp* op);
GrB_Info GxB_SelectOp_wait(GxB_SelectOp op, int mode);
GrB_Info GxB_SelectOp_error(const char** text, GxB_SelectOp op);

/* i - (j + y) */
extern GrB_IndexUnaryOp GxB_FLIPDIAGINDEX_INT32;
extern GrB_IndexUnaryOp GxB_FLIPDIAGINDEX_INT64;

#endif
