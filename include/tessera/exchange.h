/* Copying matrices to and from plain arrays and blobs. Part of GraphBLAS.h. */

#ifndef TESSERA_EXCHANGE_H
#define TESSERA_EXCHANGE_H

/* The three arrays are in a GrB_Format. For GrB_COO_FORMAT, `indptr` has the rows and `indices` the
 * columns.
 *
 *   import  makes a new matrix from copies of the arrays
 *   export  fills them. Each length is the room before the call, and the items written after it. */
#define GB_DECLARE(prefix, T, ctype)                                                           \
  GrB_Info prefix##_Matrix_import_##T(                                                         \
      GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols, const GrB_Index* indptr, \
      const GrB_Index* indices, const ctype* values, GrB_Index n_indptr, GrB_Index n_indices,  \
      GrB_Index n_values, int format);                                                         \
  GrB_Info prefix##_Matrix_export_##T(GrB_Index* indptr, GrB_Index* indices, ctype* values,    \
                                      GrB_Index* n_indptr, GrB_Index* n_indices,               \
                                      GrB_Index* n_values, int format, GrB_Matrix A);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void)
#undef GB_DECLARE

/* The lengths that an export needs, and the format that is the cheapest to export. */
GrB_Info GrB_Matrix_exportSize(GrB_Index* n_indptr, GrB_Index* n_indices, GrB_Index* n_values,
                               int format, GrB_Matrix A);
GrB_Info GrB_Matrix_exportHint(GB_ENUM(GrB_Format) * format, GrB_Matrix A);

/* A blob is a matrix as bytes, which every later release can read.
 *
 *   serializeSize  gives the bytes that it needs
 *   serialize      writes it. *size is the room before the call, and the bytes written after it.
 *   deserialize    makes a new matrix from it. `type` may be NULL, unless it is user-defined. */
GrB_Info GrB_Matrix_serializeSize(GrB_Index* size, GrB_Matrix A);
GrB_Info GrB_Matrix_serialize(void* blob, GrB_Index* size, GrB_Matrix A);
GrB_Info GrB_Matrix_deserialize(GrB_Matrix* A, GrB_Type type, const void* blob, GrB_Index size);

#ifndef GRAPHBLAS_VANILLA
/* The same into a new blob from the allocator of the default data arena, which the caller frees.
 * The descriptor's GxB_COMPRESSION says how it is compressed. */
#define GB_DECLARE(Kind)                                                            \
  GrB_Info GxB_##Kind##_serialize(void** blob, GrB_Index* size, GrB_##Kind A,       \
                                  GrB_Descriptor desc);                             \
  GrB_Info GxB_##Kind##_deserialize(GrB_##Kind* A, GrB_Type type, const void* blob, \
                                    GrB_Index size, GrB_Descriptor desc);
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE

/* GrB_get for the matrix in a blob, which is not unpacked. */
GrB_Info GxB_Serialized_get_Scalar(const void* blob, GrB_Scalar value, int field, size_t size);
GrB_Info GxB_Serialized_get_String(const void* blob, char* value, int field, size_t size);
GrB_Info GxB_Serialized_get_INT32(const void* blob, int32_t* value, int field, size_t size);
GrB_Info GxB_Serialized_get_SIZE(const void* blob, size_t* value, int field, size_t size);
GrB_Info GxB_Serialized_get_VOID(const void* blob, void* value, int field, size_t size);
#endif

#endif
