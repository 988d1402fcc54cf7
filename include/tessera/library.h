/* Starting and ending the library, its options, and descriptors. Part of GraphBLAS.h. */

#ifndef TESSERA_LIBRARY_H
#define TESSERA_LIBRARY_H

/* Starts the library in a GrB_Mode; until then other calls give GrB_PANIC. A TESSERA_ variable in
 * the environment with a wrong value gives GrB_INVALID_VALUE and a message on standard error. */
GrB_Info GrB_init(int mode);

/* The same, with the allocator for all of the library's memory. calloc and realloc may be NULL. */
GrB_Info GxB_init(int mode, void* (*user_malloc)(size_t), void* (*user_calloc)(size_t, size_t),
                  void* (*user_realloc)(void*, size_t), void (*user_free)(void*));

/* Ends the library. It may be started again afterwards. */
GrB_Info GrB_finalize(void);

/* The version of the specification. Works before GrB_init. */
GrB_Info GrB_getVersion(unsigned int* version, unsigned int* subversion);

/* Options of the library. A field that is not listed gives GrB_NOT_IMPLEMENTED.
 *
 *   GxB_NTHREADS                     the most threads a call uses; 0 or less for the default
 *   GxB_BURBLE                       nonzero: explain each plan (the variadic get takes a bool *)
 *   GrB_STORAGE_ORIENTATION_HINT,
 *   GxB_FORMAT                       whether new matrices are held by row or by column
 *   GxB_PRINTF                       where explanations go instead of standard error (variadic)
 *   GrB_BLOCKING_MODE, GxB_MODE,
 *   GrB_LIBRARY_VER_*, GrB_API_VER_* read only
 *   GxB_LIBRARY_NAME, _VERSION       read only, as a char * and an int[3] (variadic) */
GrB_Info GrB_Global_set_INT32(GrB_Global global, int32_t value, int field);
GrB_Info GrB_Global_get_INT32(GrB_Global global, int32_t* value, int field);
GrB_Info GxB_Global_Option_set(int field, ...);
GrB_Info GxB_Global_Option_get(int field, ...);
GrB_Info GxB_Global_Option_set_INT32(int field, int32_t value);
GrB_Info GxB_Global_Option_get_INT32(int field, int32_t* value);

/* Options of a matrix: GrB_STORAGE_ORIENTATION_HINT or GxB_FORMAT; GrB_EL_TYPE_CODE, read only. */
GrB_Info GrB_Matrix_set_INT32(GrB_Matrix A, int32_t value, int field);
GrB_Info GrB_Matrix_get_INT32(GrB_Matrix A, int32_t* value, int field);
GrB_Info GxB_Matrix_Option_set(GrB_Matrix A, int field, ...);
GrB_Info GxB_Matrix_Option_get(GrB_Matrix A, int field, ...);

/* A descriptor modifies an operation. Setting GrB_COMP and GrB_STRUCTURE in turn combines them. */
GrB_Info GrB_Descriptor_new(GrB_Descriptor* descriptor);
GrB_Info GrB_Descriptor_set(GrB_Descriptor descriptor, int field, int value);
GrB_Info GrB_Descriptor_set_INT32(GrB_Descriptor descriptor, int32_t value, int field);

/* Three calls that every kind of object has.
 *
 *   free   releases it and sets the handle to NULL; a NULL or predefined object is left as it is
 *   wait   finishes its pending work, and reports the error if that fails
 *   error  gives the cause of its last failure as an output, or "" */
#define GB_DECLARE(Kind)                       \
  GrB_Info Kind##_free(Kind* object);          \
  GrB_Info Kind##_wait(Kind object, int mode); \
  GrB_Info Kind##_error(const char** text, Kind object);
GB_DECLARE(GrB_Type)
GB_DECLARE(GrB_BinaryOp)
GB_DECLARE(GrB_IndexUnaryOp)
GB_DECLARE(GrB_Monoid)
GB_DECLARE(GrB_Semiring)
GB_DECLARE(GrB_Descriptor)
GB_DECLARE(GrB_Scalar)
GB_DECLARE(GrB_Vector)
GB_DECLARE(GrB_Matrix)
#undef GB_DECLARE

#endif
