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

/* The variadic forms. GxB_BURBLE is read into a bool. Three fields are theirs alone:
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

#endif
