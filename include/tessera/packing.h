/* Moving arrays into and out of vectors and matrices. Part of GraphBLAS.h.
 *
 *   pack    replaces an object's content with the arrays, and sets the caller's pointers to NULL
 *   import  makes a new object of them
 *   unpack  hands the arrays over, and leaves the object without entries
 *   export  does so and frees the object
 *
 * The arrays come from the library's allocator and go back to it, and their sizes are in bytes.
 * They are not copied if the layout, the orientation and the index width already match. After a
 * failure each array is still with its owner. Their content is trusted unless the descriptor's
 * GxB_IMPORT is GxB_SECURE_IMPORT.
 *
 * A "line" is a row, or a column in the forms that end in C. The arrays are:
 *
 *   p  where each line starts in i, and where the last one ends
 *   h  the lines that are stored, ascending
 *   b  a byte for each place: 1 if it has an entry, and otherwise 0
 *   i  the indices within each line, ascending unless `jumbled`
 *   x  the values, or just one if `iso`
 *
 * On the way out, a NULL `iso` asks for a value for each entry, and `jumbled` may be NULL. */

#ifndef TESSERA_PACKING_H
#define TESSERA_PACKING_H

/* The arguments after the object, for each layout. OUT is * on the way out, and otherwise empty. */
#define GB_SPARSE_ARRAYS(OUT)                                                           \
  GrB_Index **p, GrB_Index **i, void **x, GrB_Index OUT p_bytes, GrB_Index OUT i_bytes, \
      GrB_Index OUT x_bytes, bool OUT iso, bool OUT jumbled
#define GB_HYPERSPARSE_ARRAYS(OUT)                                                       \
  GrB_Index **p, GrB_Index **h, GrB_Index **i, void **x, GrB_Index OUT p_bytes,          \
      GrB_Index OUT h_bytes, GrB_Index OUT i_bytes, GrB_Index OUT x_bytes, bool OUT iso, \
      GrB_Index OUT lines, bool OUT jumbled
#define GB_BITMAP_ARRAYS(OUT)                                                       \
  int8_t **b, void **x, GrB_Index OUT b_bytes, GrB_Index OUT x_bytes, bool OUT iso, \
      GrB_Index OUT nvals
#define GB_FULL_ARRAYS(OUT) void **x, GrB_Index OUT x_bytes, bool OUT iso
#define GB_VECTOR_ARRAYS(OUT)                                                          \
  GrB_Index **i, void **x, GrB_Index OUT i_bytes, GrB_Index OUT x_bytes, bool OUT iso, \
      GrB_Index OUT nvals, bool OUT jumbled

/* X(the last word of the functions' names, arguments, whether lines are columns) */
#define GB_FOR_MATRIX_FORMS(X)              \
  X(CSR, GB_SPARSE_ARRAYS, false)           \
  X(CSC, GB_SPARSE_ARRAYS, true)            \
  X(HyperCSR, GB_HYPERSPARSE_ARRAYS, false) \
  X(HyperCSC, GB_HYPERSPARSE_ARRAYS, true)  \
  X(BitmapR, GB_BITMAP_ARRAYS, false)       \
  X(BitmapC, GB_BITMAP_ARRAYS, true)        \
  X(FullR, GB_FULL_ARRAYS, false)           \
  X(FullC, GB_FULL_ARRAYS, true)
#define GB_FOR_VECTOR_FORMS(X)      \
  X(CSC, GB_VECTOR_ARRAYS, true)    \
  X(Bitmap, GB_BITMAP_ARRAYS, true) \
  X(Full, GB_FULL_ARRAYS, true)

/* For example GxB_Matrix_pack_CSR(A, &p, &i, &x, p_bytes, i_bytes, x_bytes, iso, jumbled, desc). */
#define GB_DECLARE(Form, ARRAYS, by_column)                                          \
  GrB_Info GxB_Matrix_pack_##Form(GrB_Matrix A, ARRAYS(), GrB_Descriptor desc);      \
  GrB_Info GxB_Matrix_unpack_##Form(GrB_Matrix A, ARRAYS(*), GrB_Descriptor desc);   \
  GrB_Info GxB_Matrix_import_##Form(GrB_Matrix* A, GrB_Type type, GrB_Index nrows,   \
                                    GrB_Index ncols, ARRAYS(), GrB_Descriptor desc); \
  GrB_Info GxB_Matrix_export_##Form(GrB_Matrix* A, GrB_Type* type, GrB_Index* nrows, \
                                    GrB_Index* ncols, ARRAYS(*), GrB_Descriptor desc);
GB_FOR_MATRIX_FORMS(GB_DECLARE)
#undef GB_DECLARE

#define GB_DECLARE(Form, ARRAYS, by_column)                                                    \
  GrB_Info GxB_Vector_pack_##Form(GrB_Vector v, ARRAYS(), GrB_Descriptor desc);                \
  GrB_Info GxB_Vector_unpack_##Form(GrB_Vector v, ARRAYS(*), GrB_Descriptor desc);             \
  GrB_Info GxB_Vector_import_##Form(GrB_Vector* v, GrB_Type type, GrB_Index size, ARRAYS(),    \
                                    GrB_Descriptor desc);                                      \
  GrB_Info GxB_Vector_export_##Form(GrB_Vector* v, GrB_Type* type, GrB_Index* size, ARRAYS(*), \
                                    GrB_Descriptor desc);
GB_FOR_VECTOR_FORMS(GB_DECLARE)
#undef GB_DECLARE

/* Tessera keeps no lookup table for h: unpacking one gives NULL, and packing one leaves it with the
 * caller. */
GrB_Info GxB_unpack_HyperHash(GrB_Matrix A, GrB_Matrix* Y, GrB_Descriptor desc);
GrB_Info GxB_pack_HyperHash(GrB_Matrix A, GrB_Matrix* Y, GrB_Descriptor desc);

#endif
