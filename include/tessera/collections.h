/* Scalars, vectors and matrices: making, filling and reading them. Part of GraphBLAS.h. */

#ifndef TESSERA_COLLECTIONS_H
#define TESSERA_COLLECTIONS_H

/* A new object has no entries. Dimensions run from 0 to 2^60, and cost nothing until filled. */
GrB_Info GrB_Scalar_new(GrB_Scalar* s, GrB_Type type);
GrB_Info GrB_Vector_new(GrB_Vector* v, GrB_Type type, GrB_Index size);
GrB_Info GrB_Matrix_new(GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols);

GrB_Info GrB_Vector_size(GrB_Index* size, GrB_Vector v);
GrB_Info GrB_Matrix_nrows(GrB_Index* nrows, GrB_Matrix A);
GrB_Info GrB_Matrix_ncols(GrB_Index* ncols, GrB_Matrix A);

/*   dup    makes a copy, which shares the original's memory until one of them changes
 *   clear  removes all entries
 *   nvals  counts them */
#define GB_DECLARE(Kind)                          \
  GrB_Info Kind##_dup(Kind* copy, Kind original); \
  GrB_Info Kind##_clear(Kind object);             \
  GrB_Info Kind##_nvals(GrB_Index* nvals, Kind object);
GB_DECLARE(GrB_Scalar)
GB_DECLARE(GrB_Vector)
GB_DECLARE(GrB_Matrix)
#undef GB_DECLARE

#ifndef GRAPHBLAS_VANILLA
/*   type         gives its type
 *   memoryUsage  gives the bytes that it holds, shared ones included */
#define GB_DECLARE(Kind)                                         \
  GrB_Info GxB_##Kind##_type(GrB_Type* type, GrB_##Kind object); \
  GrB_Info GxB_##Kind##_memoryUsage(size_t* bytes, GrB_##Kind object);
GB_DECLARE(Scalar)
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE
#endif

/* Changes the dimensions. Entries that no longer fit are removed. */
GrB_Info GrB_Vector_resize(GrB_Vector w, GrB_Index size);
GrB_Info GrB_Matrix_resize(GrB_Matrix C, GrB_Index nrows, GrB_Index ncols);

/* Makes a new square matrix with v on its k-th diagonal, which is above the main one if k > 0. */
GrB_Info GrB_Matrix_diag(GrB_Matrix* C, GrB_Vector v, int64_t k);

/* Fills an empty object from n tuples in any order. `dup` combines the values at one position, in
 * the order given; NULL makes such a repeat an error, and GxB_IGNORE_DUP keeps the last. */
#define GB_DECLARE(prefix, T, ctype)                                                              \
  GrB_Info prefix##_Vector_build_##T(GrB_Vector w, const GrB_Index* indices, const ctype* values, \
                                     GrB_Index n, GrB_BinaryOp dup);                              \
  GrB_Info prefix##_Matrix_build_##T(GrB_Matrix C, const GrB_Index* rows,                         \
                                     const GrB_Index* columns, const ctype* values, GrB_Index n,  \
                                     GrB_BinaryOp dup);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void)
#undef GB_DECLARE

#ifndef GRAPHBLAS_VANILLA
/* The same with one value for all entries, which is stored once. Positions may repeat. */
GrB_Info GxB_Vector_build_Scalar(GrB_Vector w, const GrB_Index* indices, GrB_Scalar value,
                                 GrB_Index n);
GrB_Info GxB_Matrix_build_Scalar(GrB_Matrix C, const GrB_Index* rows, const GrB_Index* columns,
                                 GrB_Scalar value, GrB_Index n);
#endif

/* Sets one entry. */
#define GB_DECLARE(prefix, T, ctype)                                           \
  GrB_Info prefix##_Scalar_setElement_##T(GrB_Scalar s, ctype x);              \
  GrB_Info prefix##_Vector_setElement_##T(GrB_Vector w, ctype x, GrB_Index i); \
  GrB_Info prefix##_Matrix_setElement_##T(GrB_Matrix C, ctype x, GrB_Index i, GrB_Index j);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void*)
#undef GB_DECLARE

/* The same from a GrB_Scalar. One that has no value removes the entry. */
GrB_Info GrB_Vector_setElement_Scalar(GrB_Vector w, GrB_Scalar x, GrB_Index i);
GrB_Info GrB_Matrix_setElement_Scalar(GrB_Matrix C, GrB_Scalar x, GrB_Index i, GrB_Index j);

/* Removes one entry, if it is there. */
GrB_Info GrB_Vector_removeElement(GrB_Vector w, GrB_Index i);
GrB_Info GrB_Matrix_removeElement(GrB_Matrix C, GrB_Index i, GrB_Index j);

/*   extractElement  reads one entry, or gives GrB_NO_VALUE
 *   extractTuples   reads all entries, in storage order. *n is the room in the arrays before the
 *                   call and the count after it. An array that is not wanted may be NULL. */
#define GB_DECLARE(prefix, T, ctype)                                                             \
  GrB_Info prefix##_Scalar_extractElement_##T(ctype* x, GrB_Scalar s);                           \
  GrB_Info prefix##_Vector_extractElement_##T(ctype* x, GrB_Vector v, GrB_Index i);              \
  GrB_Info prefix##_Matrix_extractElement_##T(ctype* x, GrB_Matrix A, GrB_Index i, GrB_Index j); \
  GrB_Info prefix##_Vector_extractTuples_##T(GrB_Index* indices, ctype* values, GrB_Index* n,    \
                                             GrB_Vector v);                                      \
  GrB_Info prefix##_Matrix_extractTuples_##T(GrB_Index* rows, GrB_Index* columns, ctype* values, \
                                             GrB_Index* n, GrB_Matrix A);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void)
#undef GB_DECLARE

#ifndef GRAPHBLAS_VANILLA
/* GrB_SUCCESS if there is an entry, and otherwise GrB_NO_VALUE. */
GrB_Info GxB_Vector_isStoredElement(GrB_Vector v, GrB_Index i);
GrB_Info GxB_Matrix_isStoredElement(GrB_Matrix A, GrB_Index i, GrB_Index j);
#endif

/* Reads one entry into a GrB_Scalar, which is left without a value if there is none. */
GrB_Info GrB_Vector_extractElement_Scalar(GrB_Scalar x, GrB_Vector v, GrB_Index i);
GrB_Info GrB_Matrix_extractElement_Scalar(GrB_Scalar x, GrB_Matrix A, GrB_Index i, GrB_Index j);

#endif
