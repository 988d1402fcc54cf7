/* The polymorphic names, which pick a function by the types of their arguments. C11 only: C++ calls
 * the functions by their full names. Part of GraphBLAS.h.
 *
 * The arguments that decide are not evaluated for it, so each argument is evaluated once. */

#ifndef TESSERA_POLYMORPHIC_H
#define TESSERA_POLYMORPHIC_H

/* clang-format off */

/* Lists of _Generic cases. `f` is a function's name without its prefix and its last word. */

#define GB_AS_VALUE(type, function) type: function
#define GB_AS_POINTER(type, function) type*: function, const type*: function

#define GB_C_TYPE_CASES(AS, f)      \
  AS(bool, GrB_##f##_BOOL),         \
  AS(int8_t, GrB_##f##_INT8),       \
  AS(uint8_t, GrB_##f##_UINT8),     \
  AS(int16_t, GrB_##f##_INT16),     \
  AS(uint16_t, GrB_##f##_UINT16),   \
  AS(int32_t, GrB_##f##_INT32),     \
  AS(uint32_t, GrB_##f##_UINT32),   \
  AS(int64_t, GrB_##f##_INT64),     \
  AS(uint64_t, GrB_##f##_UINT64),   \
  AS(float, GrB_##f##_FP32),        \
  AS(double, GrB_##f##_FP64),       \
  AS(GxB_FC32_t, GxB_##f##_FC32),   \
  AS(GxB_FC64_t, GxB_##f##_FC64),   \
  GB_AS_POINTER(void, GrB_##f##_UDT)

#define GB_VALUE_CASES(f) GB_C_TYPE_CASES(GB_AS_VALUE, f)
#define GB_POINTER_CASES(f) GB_C_TYPE_CASES(GB_AS_POINTER, f)

/* Here `f` is the last word, with its underscore. */
#define GB_OBJECT_CASES(AS, f)               \
  AS(GrB_Type, GrB_Type##f),                 \
  AS(GrB_BinaryOp, GrB_BinaryOp##f),         \
  AS(GrB_IndexUnaryOp, GrB_IndexUnaryOp##f), \
  AS(GrB_Monoid, GrB_Monoid##f),             \
  AS(GrB_Semiring, GrB_Semiring##f),         \
  AS(GrB_Descriptor, GrB_Descriptor##f),     \
  AS(GrB_Scalar, GrB_Scalar##f),             \
  AS(GrB_Vector, GrB_Vector##f),             \
  AS(GrB_Matrix, GrB_Matrix##f)

/* Choices: each gives the member of the family `f` that suits `x`. */

#define GB_BY_VALUE(x, f) _Generic((x), GB_VALUE_CASES(f))
#define GB_BY_POINTER(x, f) _Generic((x), GB_POINTER_CASES(f))
#define GB_BY_VALUE_OR_SCALAR(x, f) _Generic((x), GB_VALUE_CASES(f), GrB_Scalar: GrB_##f##_Scalar)
#define GB_BY_ARRAY_OR_SCALAR(x, f) _Generic((x), GB_POINTER_CASES(f), GrB_Scalar: GxB_##f##_Scalar)
#define GB_BY_SUM(x, f) _Generic((x), GB_POINTER_CASES(f), GrB_Scalar: GrB_##f##_Monoid_Scalar)

#define GB_BY_OPERATOR(x, f)           \
  _Generic((x),                        \
    GrB_BinaryOp: GrB_##f##_BinaryOp,  \
    GrB_Monoid: GrB_##f##_Monoid,      \
    GrB_Semiring: GrB_##f##_Semiring)

/* A variable of an enumeration without negative values counts as unsigned. */
#define GB_BY_OPTION_IN(x, f) _Generic((x), int32_t: GrB_##f##_INT32, uint32_t: GrB_##f##_INT32)
#define GB_BY_OPTION_OUT(x, f) _Generic((x), int32_t*: GrB_##f##_INT32)

/* First by whether `object` is a vector or a matrix, then by the choice BY. */
#define GB_BY_SHAPE(object, BY, x, f) \
  _Generic((object), GrB_Vector: BY(x, Vector##f), GrB_Matrix: BY(x, Matrix##f))

/* Any object. */

#define GrB_free(object) _Generic(*(object), GB_OBJECT_CASES(GB_AS_VALUE, _free))(object)
#define GrB_wait(object, mode) _Generic((object), GB_OBJECT_CASES(GB_AS_VALUE, _wait))(object, mode)
#define GrB_error(text, object) \
  _Generic((object), GB_OBJECT_CASES(GB_AS_VALUE, _error))(text, object)

/* Options. */

#define GrB_get(object, value, ...)                  \
  _Generic((object),                                 \
    GrB_Global: GB_BY_OPTION_OUT(value, Global_get), \
    GrB_Matrix: GB_BY_OPTION_OUT(value, Matrix_get))(object, value, __VA_ARGS__)

#define GrB_set(object, value, ...)                         \
  _Generic((object),                                        \
    GrB_Global: GB_BY_OPTION_IN(value, Global_set),         \
    GrB_Descriptor: GB_BY_OPTION_IN(value, Descriptor_set), \
    GrB_Matrix: GB_BY_OPTION_IN(value, Matrix_set))(object, value, __VA_ARGS__)

#define GxB_get(first, ...)            \
  _Generic((first),                    \
    GrB_Matrix: GxB_Matrix_Option_get, \
    default: GxB_Global_Option_get)(first, __VA_ARGS__)

#define GxB_set(first, ...)             \
  _Generic((first),                     \
    GrB_Descriptor: GrB_Descriptor_set, \
    GrB_Matrix: GxB_Matrix_Option_set,  \
    default: GxB_Global_Option_set)(first, __VA_ARGS__)

/* Methods that take or give C values. */

#define GrB_Monoid_new(monoid, op, identity) GB_BY_VALUE(identity, Monoid_new)(monoid, op, identity)

#define GrB_Scalar_setElement(s, x) GB_BY_VALUE(x, Scalar_setElement)(s, x)
#define GrB_Vector_setElement(w, x, i) GB_BY_VALUE(x, Vector_setElement)(w, x, i)
#define GrB_Matrix_setElement(C, x, i, j) GB_BY_VALUE(x, Matrix_setElement)(C, x, i, j)

#define GrB_Scalar_extractElement(x, s) GB_BY_POINTER(x, Scalar_extractElement)(x, s)
#define GrB_Vector_extractElement(x, v, i) GB_BY_POINTER(x, Vector_extractElement)(x, v, i)
#define GrB_Matrix_extractElement(x, A, i, j) GB_BY_POINTER(x, Matrix_extractElement)(x, A, i, j)

#define GxB_Scalar_setElement(s, x) GrB_Scalar_setElement(s, x)
#define GxB_Scalar_extractElement(x, s) GrB_Scalar_extractElement(x, s)

#define GrB_Vector_build(w, indices, values, ...) \
  GB_BY_ARRAY_OR_SCALAR(values, Vector_build)(w, indices, values, __VA_ARGS__)
#define GrB_Matrix_build(C, rows, columns, values, ...) \
  GB_BY_ARRAY_OR_SCALAR(values, Matrix_build)(C, rows, columns, values, __VA_ARGS__)

#define GrB_Vector_extractTuples(indices, values, n, v) \
  GB_BY_POINTER(values, Vector_extractTuples)(indices, values, n, v)
#define GrB_Matrix_extractTuples(rows, columns, values, n, A) \
  GB_BY_POINTER(values, Matrix_extractTuples)(rows, columns, values, n, A)

/* Operations. */

#define GrB_eWiseAdd(C, M, accum, op, A, B, desc) \
  GB_BY_SHAPE(C, GB_BY_OPERATOR, op, _eWiseAdd)(C, M, accum, op, A, B, desc)
#define GrB_eWiseMult(C, M, accum, op, A, B, desc) \
  GB_BY_SHAPE(C, GB_BY_OPERATOR, op, _eWiseMult)(C, M, accum, op, A, B, desc)
#define GrB_select(C, M, accum, op, A, y, desc) \
  GB_BY_SHAPE(C, GB_BY_VALUE_OR_SCALAR, y, _select)(C, M, accum, op, A, y, desc)
#define GrB_reduce(c, accum, monoid, A, desc) \
  GB_BY_SHAPE(A, GB_BY_SUM, c, _reduce)(c, accum, monoid, A, desc)

/* clang-format on */

#endif
