/* Getting and setting the properties of objects and of the library. Part of GraphBLAS.h. */

#ifndef TESSERA_PROPERTIES_H
#define TESSERA_PROPERTIES_H

#define GB_DECLARE(Kind)                                                \
  GrB_Info Kind##_get_Scalar(Kind object, GrB_Scalar value, int field); \
  GrB_Info Kind##_get_String(Kind object, char* value, int field);      \
  GrB_Info Kind##_get_INT32(Kind object, int32_t* value, int field);    \
  GrB_Info Kind##_get_SIZE(Kind object, size_t* value, int field);      \
  GrB_Info Kind##_get_VOID(Kind object, void* value, int field);        \
  GrB_Info Kind##_set_Scalar(Kind object, GrB_Scalar value, int field); \
  GrB_Info Kind##_set_String(Kind object, char* value, int field);      \
  GrB_Info Kind##_set_INT32(Kind object, int32_t value, int field);     \
  GrB_Info Kind##_set_VOID(Kind object, void* value, int field, size_t size);
GB_FOR_OBJECTS(GB_DECLARE)
GB_DECLARE(GrB_Global)
#undef GB_DECLARE

/* The variadic forms. GxB_BURBLE is read into a bool. They also have these fields:
 *
 *   GxB_PRINTF           the function that prints explanations, in place of standard error
 *   GxB_LIBRARY_NAME     read only, as a char *
 *   GxB_LIBRARY_VERSION  read only, as an int[3] */
GrB_Info GxB_Global_Option_set(int field, ...);
GrB_Info GxB_Global_Option_get(int field, ...);
GrB_Info GxB_Global_Option_set_INT32(int field, int32_t value);
GrB_Info GxB_Global_Option_get_INT32(int field, int32_t* value);
GrB_Info GxB_Matrix_Option_set(GrB_Matrix A, int field, ...);
GrB_Info GxB_Matrix_Option_get(GrB_Matrix A, int field, ...);

/* The fields. An INT32 or SIZE may also be passed in a GrB_Scalar. Reading a String as a SIZE gives
 * the room that it needs. Any other field or type, and setting a predefined object or a field that
 * has no star, gives GrB_INVALID_VALUE.
 *
 *   any object         String * GrB_NAME; set only once for a type, operator, monoid or semiring
 *   type, operator     String * GxB_JIT_C_NAME, set only once; a collection gives its type's
 *   type               SIZE     GrB_SIZE
 *   type, collection   INT32    GrB_EL_TYPE_CODE
 *                      String   GrB_EL_TYPE_STRING
 *   operator, monoid,  INT32    GrB_INP0_TYPE_CODE, GrB_INP1_TYPE_CODE, GrB_OUTP_TYPE_CODE
 *     semiring         String   their _STRING forms; an input that it lacks gives GrB_NO_VALUE
 *   descriptor         INT32  * GrB_OUTP_FIELD, GrB_MASK_FIELD, GrB_INP0_FIELD, GrB_INP1_FIELD,
 *                               GxB_AxB_METHOD, GxB_SORT
 *   collection         INT32  * GrB_STORAGE_ORIENTATION_HINT, GxB_FORMAT, GxB_SPARSITY_CONTROL
 *                      INT32    GxB_SPARSITY_STATUS, GxB_ISO; both finish its pending work
 *   GrB_GLOBAL         INT32  * GrB_STORAGE_ORIENTATION_HINT, GxB_FORMAT, GxB_NTHREADS, GxB_BURBLE
 *                      INT32    GrB_LIBRARY_VER_*, GrB_API_VER_*, GrB_BLOCKING_MODE, GxB_MODE
 *                      String   GrB_NAME, GxB_LIBRARY_NAME */

#endif
