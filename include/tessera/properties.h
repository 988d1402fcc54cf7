/* Getting and setting the properties of objects and of the library. Part of GraphBLAS.h.
 *
 * docs/api.md lists the fields. A number may also be passed in a GrB_Scalar, and reading a String
 * or a VOID as a SIZE gives the room that it needs. A field that the object lacks or that is of
 * another type gives GrB_INVALID_VALUE, as does setting a read-only field or a predefined object.
 */

#ifndef TESSERA_PROPERTIES_H
#define TESSERA_PROPERTIES_H

/* Every kind of object that has properties, with the suffix of its functions for an int32_t. */
#define GB_FOR_PROPERTY_OWNERS(X)                                 \
  X(GrB, Global, INT32)                                           \
  X(GrB, Type, INT32)                                             \
  X(GrB, UnaryOp, INT32)                                          \
  X(GrB, BinaryOp, INT32)                                         \
  X(GrB, IndexUnaryOp, INT32)                                     \
  GB_EXTENSION(X(GxB, IndexBinaryOp, INT32) X(GxB, Context, INT)) \
  X(GrB, Monoid, INT32)                                           \
  X(GrB, Semiring, INT32)                                         \
  X(GrB, Descriptor, INT32)                                       \
  X(GrB, Scalar, INT32)                                           \
  X(GrB, Vector, INT32)                                           \
  X(GrB, Matrix, INT32)

#define GB_DECLARE_FOR(Kind, INT)                                       \
  GrB_Info Kind##_get_Scalar(Kind object, GrB_Scalar value, int field); \
  GrB_Info Kind##_get_String(Kind object, char* value, int field);      \
  GrB_Info Kind##_get_##INT(Kind object, int32_t* value, int field);    \
  GrB_Info Kind##_get_SIZE(Kind object, size_t* value, int field);      \
  GrB_Info Kind##_get_VOID(Kind object, void* value, int field);        \
  GrB_Info Kind##_set_Scalar(Kind object, GrB_Scalar value, int field); \
  GrB_Info Kind##_set_String(Kind object, char* value, int field);      \
  GrB_Info Kind##_set_##INT(Kind object, int32_t value, int field);     \
  GrB_Info Kind##_set_VOID(Kind object, void* value, int field, size_t size);
#define GB_DECLARE(prefix, Kind, INT) GB_DECLARE_FOR(prefix##_##Kind, INT)
GB_FOR_PROPERTY_OWNERS(GB_DECLARE)
#undef GB_DECLARE
#undef GB_DECLARE_FOR

#ifndef GRAPHBLAS_VANILLA
/* The older forms, which reach the same fields. The variadic setters take a double for the switches
 * and GxB_CHUNK, a pointer for an array, a string or a function, and otherwise an int. The getters
 * take a pointer to the same, or to a bool for GxB_BURBLE, GxB_PRINT_1BASED, GxB_LIBRARY_OPENMP,
 * GxB_JIT_USE_CMAKE and GxB_IS_HYPER. A version is read into an int[3]. */
#define GB_DECLARE(name, Kind)                                       \
  GrB_Info name##_set(Kind object, int field, ...);                  \
  GrB_Info name##_get(Kind object, int field, ...);                  \
  GrB_Info name##_set_INT32(Kind object, int field, int32_t value);  \
  GrB_Info name##_get_INT32(Kind object, int field, int32_t* value); \
  GrB_Info name##_set_FP64(Kind object, int field, double value);    \
  GrB_Info name##_get_FP64(Kind object, int field, double* value);
GB_DECLARE(GxB_Matrix_Option, GrB_Matrix)
GB_DECLARE(GxB_Vector_Option, GrB_Vector)
GB_DECLARE(GxB_Desc, GrB_Descriptor)
GB_DECLARE(GxB_Context, GxB_Context)
#undef GB_DECLARE

GrB_Info GxB_Global_Option_set(int field, ...);
GrB_Info GxB_Global_Option_get(int field, ...);
GrB_Info GxB_Global_Option_set_INT32(int field, int32_t value);
GrB_Info GxB_Global_Option_get_INT32(int field, int32_t* value);
GrB_Info GxB_Global_Option_set_FP64(int field, double value);
GrB_Info GxB_Global_Option_set_FP64_ARRAY(int field, double* values);
GrB_Info GxB_Global_Option_get_FP64(int field, double* value);
GrB_Info GxB_Global_Option_set_INT64_ARRAY(int field, int64_t* values);
GrB_Info GxB_Global_Option_get_INT64(int field, int64_t* value);
GrB_Info GxB_Global_Option_set_CHAR(int field, const char* value);
GrB_Info GxB_Global_Option_get_CHAR(int field, const char** value);
GrB_Info GxB_Global_Option_set_FUNCTION(int field, void* value);
GrB_Info GxB_Global_Option_get_FUNCTION(int field, void** value);

/* Values for GxB_HYPER_SWITCH and GxB_FORMAT. */
extern const double GxB_ALWAYS_HYPER;
extern const double GxB_NEVER_HYPER;
extern const double GxB_HYPER_DEFAULT;
extern const GB_ENUM(GxB_Format_Value) GxB_FORMAT_DEFAULT;
#endif

#endif
