/* The operations that SuiteSparse:GraphBLAS adds to the specification's. Part of GraphBLAS.h. */

#ifndef TESSERA_EXTENSIONS_H
#define TESSERA_EXTENSIONS_H

/* C(rows, columns)<M> = accum(C(rows, columns), A). Unlike in an assign, the mask has the shape of
 * that part, and GrB_REPLACE clears nothing outside it. */
GrB_Info GxB_Vector_subassign(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                              const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc);
GrB_Info GxB_Matrix_subassign(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                              const GrB_Index* rows, GrB_Index nrows, const GrB_Index* columns,
                              GrB_Index ncols, GrB_Descriptor desc);
GrB_Info GxB_Row_subassign(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                           GrB_Index i, const GrB_Index* columns, GrB_Index ncols,
                           GrB_Descriptor desc);
GrB_Info GxB_Col_subassign(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                           const GrB_Index* rows, GrB_Index nrows, GrB_Index j,
                           GrB_Descriptor desc);

#define GB_DECLARE(prefix, T, ctype)                                                             \
  GrB_Info GxB_Vector_subassign_##T(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, ctype x,     \
                                    const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc); \
  GrB_Info GxB_Matrix_subassign_##T(                                                             \
      GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, ctype x, const GrB_Index* rows,            \
      GrB_Index nrows, const GrB_Index* columns, GrB_Index ncols, GrB_Descriptor desc);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void*)
GB_DECLARE(GrB, Scalar, GrB_Scalar)
#undef GB_DECLARE

/* T has op(a, b) wherever either input has an entry, with alpha for a missing a and beta for a
 * missing b. */
#define GB_DECLARE(Kind)                                                                          \
  GrB_Info GxB_##Kind##_eWiseUnion(GrB_##Kind C, GrB_##Kind M, GrB_BinaryOp accum,                \
                                   GrB_BinaryOp op, GrB_##Kind A, GrB_Scalar alpha, GrB_##Kind B, \
                                   GrB_Scalar beta, GrB_Descriptor desc);
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE

/* C is made of an m-by-n array of tiles, given row by row. */
GrB_Info GxB_Matrix_concat(GrB_Matrix C, const GrB_Matrix* tiles, GrB_Index m, GrB_Index n,
                           GrB_Descriptor desc);

/* Cuts A into new tiles, of m heights and n widths. */
GrB_Info GxB_Matrix_split(GrB_Matrix* tiles, GrB_Index m, GrB_Index n, const GrB_Index* heights,
                          const GrB_Index* widths, GrB_Matrix A, GrB_Descriptor desc);

/* The square C gets v on its k-th diagonal and no other entries; v gets the k-th diagonal of A. */
GrB_Info GxB_Matrix_diag(GrB_Matrix C, GrB_Vector v, int64_t k, GrB_Descriptor desc);
GrB_Info GxB_Vector_diag(GrB_Vector v, GrB_Matrix A, int64_t k, GrB_Descriptor desc);

/* Gives other dimensions with the same product. Each entry keeps its place in the order by row, or
 * by column. reshapeDup makes a new matrix. */
GrB_Info GxB_Matrix_reshape(GrB_Matrix C, bool by_column, GrB_Index nrows, GrB_Index ncols,
                            GrB_Descriptor desc);
GrB_Info GxB_Matrix_reshapeDup(GrB_Matrix* C, GrB_Matrix A, bool by_column, GrB_Index nrows,
                               GrB_Index ncols, GrB_Descriptor desc);

/* Sorts each row of A, or each column if the descriptor transposes it, so that x comes before y if
 * op(x, y). Ties keep their order. C gets the values, moved towards index 0, and P their old
 * indices. One of the two may be NULL. */
GrB_Info GxB_Vector_sort(GrB_Vector w, GrB_Vector p, GrB_BinaryOp op, GrB_Vector u,
                         GrB_Descriptor desc);
GrB_Info GxB_Matrix_sort(GrB_Matrix C, GrB_Matrix P, GrB_BinaryOp op, GrB_Matrix A,
                         GrB_Descriptor desc);

#endif
