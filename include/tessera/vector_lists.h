/* The forms of extract, assign, subassign, build and extractTuples whose lists are vectors. Part of
 * GraphBLAS.h.
 *
 * A list is a vector's values, in the order of their indices, and NULL is all indices. The
 * descriptor's GxB_ROWINDEX_LIST, GxB_COLINDEX_LIST and GxB_VALUE_LIST can make it the vector's
 * indices (GxB_USE_INDICES), or a range given by first, last and a signed step (GxB_IS_STRIDE). */

#ifndef TESSERA_VECTOR_LISTS_H
#define TESSERA_VECTOR_LISTS_H

GrB_Info GxB_Vector_extract_Vector(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                                   GrB_Vector indices, GrB_Descriptor desc);
GrB_Info GxB_Matrix_extract_Vector(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                                   GrB_Vector rows, GrB_Vector columns, GrB_Descriptor desc);
GrB_Info GxB_Col_extract_Vector(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Matrix A,
                                GrB_Vector rows, GrB_Index j, GrB_Descriptor desc);

#define GB_DECLARE(verb)                                                                         \
  GrB_Info GxB_Vector_##verb##_Vector(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum,            \
                                      GrB_Vector u, GrB_Vector indices, GrB_Descriptor desc);    \
  GrB_Info GxB_Vector_##verb##_Scalar_Vector(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum,     \
                                             GrB_Scalar x, GrB_Vector indices,                   \
                                             GrB_Descriptor desc);                               \
  GrB_Info GxB_Matrix_##verb##_Vector(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum,            \
                                      GrB_Matrix A, GrB_Vector rows, GrB_Vector columns,         \
                                      GrB_Descriptor desc);                                      \
  GrB_Info GxB_Matrix_##verb##_Scalar_Vector(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum,     \
                                             GrB_Scalar x, GrB_Vector rows, GrB_Vector columns,  \
                                             GrB_Descriptor desc);                               \
  GrB_Info GxB_Row_##verb##_Vector(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u, \
                                   GrB_Index i, GrB_Vector columns, GrB_Descriptor desc);        \
  GrB_Info GxB_Col_##verb##_Vector(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u, \
                                   GrB_Vector rows, GrB_Index j, GrB_Descriptor desc);
GB_DECLARE(assign)
GB_DECLARE(subassign)
#undef GB_DECLARE

/* The lists are of one length, and none may be NULL or a range. */
GrB_Info GxB_Vector_build_Vector(GrB_Vector w, GrB_Vector indices, GrB_Vector values,
                                 GrB_BinaryOp dup, GrB_Descriptor desc);
GrB_Info GxB_Vector_build_Scalar_Vector(GrB_Vector w, GrB_Vector indices, GrB_Scalar value,
                                        GrB_Descriptor desc);
GrB_Info GxB_Matrix_build_Vector(GrB_Matrix C, GrB_Vector rows, GrB_Vector columns,
                                 GrB_Vector values, GrB_BinaryOp dup, GrB_Descriptor desc);
GrB_Info GxB_Matrix_build_Scalar_Vector(GrB_Matrix C, GrB_Vector rows, GrB_Vector columns,
                                        GrB_Scalar value, GrB_Descriptor desc);

/* Each output that is not NULL becomes a full vector with an item for each entry: indices of
 * GrB_UINT32 if the dimension allows and otherwise of GrB_UINT64, and values of the input's type.
 */
GrB_Info GxB_Vector_extractTuples_Vector(GrB_Vector indices, GrB_Vector values, GrB_Vector v,
                                         GrB_Descriptor desc);
GrB_Info GxB_Matrix_extractTuples_Vector(GrB_Vector rows, GrB_Vector columns, GrB_Vector values,
                                         GrB_Matrix A, GrB_Descriptor desc);

#endif
