/* The polymorphic names, which pick a function by the types of their arguments. C11 only: C++ calls
 * the functions by their full names. Part of GraphBLAS.h.
 *
 * The arguments that decide are not evaluated for it, so each argument is evaluated once. A pointer
 * to anything but a built-in type stands for values of a user-defined type. */

#ifndef TESSERA_POLYMORPHIC_H
#define TESSERA_POLYMORPHIC_H

/* clang-format off */

/* Lists of _Generic cases. `f` is a function's name without its prefix and its last word. Even a
 * _Generic in a branch that is not taken must match, which the default sees to. */

#define GB_AS_VALUE(type, function) type: function
#define GB_AS_POINTER(type, function) type*: function, const type*: function

#define GB_C_TYPE_CASES(AS, f)    \
  AS(bool, GrB_##f##_BOOL),       \
  AS(int8_t, GrB_##f##_INT8),     \
  AS(uint8_t, GrB_##f##_UINT8),   \
  AS(int16_t, GrB_##f##_INT16),   \
  AS(uint16_t, GrB_##f##_UINT16), \
  AS(int32_t, GrB_##f##_INT32),   \
  AS(uint32_t, GrB_##f##_UINT32), \
  AS(int64_t, GrB_##f##_INT64),   \
  AS(uint64_t, GrB_##f##_UINT64), \
  AS(float, GrB_##f##_FP32),      \
  AS(double, GrB_##f##_FP64),     \
  AS(GxB_FC32_t, GxB_##f##_FC32), \
  AS(GxB_FC64_t, GxB_##f##_FC64), \
  default: GrB_##f##_UDT

/* Where int64_t is long, a literal such as 1ULL is of yet another type, as is a plain char. */
#if defined(__linux__) && defined(__LP64__)
#define GB_LONG_LONG_CASES(f) long long: GrB_##f##_INT64, unsigned long long: GrB_##f##_UINT64,
#else
#define GB_LONG_LONG_CASES(f)
#endif

#define GB_VALUE_CASES(f) \
  GB_LONG_LONG_CASES(f) char: GrB_##f##_INT16, GB_C_TYPE_CASES(GB_AS_VALUE, f)
#define GB_POINTER_CASES(f) GB_C_TYPE_CASES(GB_AS_POINTER, f)

/* CASE(kind of object, ...) for each kind that a program can make. */
#define GB_OBJECT_CASES(CASE, ...)     \
  CASE(GrB_Type, __VA_ARGS__),         \
  CASE(GrB_UnaryOp, __VA_ARGS__),      \
  CASE(GrB_BinaryOp, __VA_ARGS__),     \
  CASE(GrB_IndexUnaryOp, __VA_ARGS__), \
  CASE(GrB_Monoid, __VA_ARGS__),       \
  CASE(GrB_Semiring, __VA_ARGS__),     \
  CASE(GrB_Descriptor, __VA_ARGS__),   \
  CASE(GrB_Scalar, __VA_ARGS__),       \
  CASE(GrB_Vector, __VA_ARGS__),       \
  CASE(GrB_Matrix, __VA_ARGS__)

/* Choices: each gives the member of the family `f` that suits `x`. */

#define GB_BY_VALUE(x, f) _Generic((x), GB_VALUE_CASES(f))
#define GB_BY_POINTER(x, f) _Generic((x), GB_POINTER_CASES(f))
#define GB_BY_VALUE_OR_SCALAR(x, f) _Generic((x), GrB_Scalar: GrB_##f##_Scalar, GB_VALUE_CASES(f))
#define GB_BY_POINTER_OR_SCALAR(x, f) \
  _Generic((x), GrB_Scalar: GrB_##f##_Scalar, GB_POINTER_CASES(f))
#define GB_BY_ARRAY_OR_SCALAR(x, f) _Generic((x), GrB_Scalar: GxB_##f##_Scalar, GB_POINTER_CASES(f))

#define GB_BY_OPERATOR(x, f)          \
  _Generic((x),                       \
    GrB_BinaryOp: GrB_##f##_BinaryOp, \
    GrB_Monoid: GrB_##f##_Monoid,     \
    GrB_Semiring: GrB_##f##_Semiring)

/* First by whether `object` is a vector or a matrix, then by the choice BY. */
#define GB_BY_SHAPE(object, BY, x, f) \
  _Generic((object), GrB_Vector: BY(x, Vector##f), GrB_Matrix: BY(x, Matrix##f))

/* Any object. */

#define GB_METHOD(Kind, method) Kind: Kind##method

#define GrB_free(object) _Generic(*(object), GB_OBJECT_CASES(GB_METHOD, _free))(object)
#define GrB_wait(object, mode) _Generic((object), GB_OBJECT_CASES(GB_METHOD, _wait))(object, mode)
#define GrB_error(text, object) _Generic((object), GB_OBJECT_CASES(GB_METHOD, _error))(text, object)

/* Properties. A variable of an enumeration without negative values counts as unsigned. */

#define GB_GETTER(Kind, value)     \
  Kind: _Generic((value),          \
    GrB_Scalar: Kind##_get_Scalar, \
    char*: Kind##_get_String,      \
    int32_t*: Kind##_get_INT32,    \
    size_t*: Kind##_get_SIZE,      \
    void*: Kind##_get_VOID)

#define GB_SETTER(Kind, value)      \
  Kind: _Generic((value),           \
    GrB_Scalar: Kind##_set_Scalar,  \
    char*: Kind##_set_String,       \
    const char*: Kind##_set_String, \
    int32_t: Kind##_set_INT32,      \
    uint32_t: Kind##_set_INT32,     \
    bool: Kind##_set_INT32,         \
    void*: Kind##_set_VOID)

#define GrB_get(object, value, field)                                                  \
  _Generic((object), GB_GETTER(GrB_Global, value), GB_OBJECT_CASES(GB_GETTER, value))( \
    object, value, field)

#define GrB_set(object, value, ...)                                                    \
  _Generic((object), GB_SETTER(GrB_Global, value), GB_OBJECT_CASES(GB_SETTER, value))( \
    object, value, __VA_ARGS__)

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
#define GrB_Vector_setElement(w, x, i) GB_BY_VALUE_OR_SCALAR(x, Vector_setElement)(w, x, i)
#define GrB_Matrix_setElement(C, x, i, j) GB_BY_VALUE_OR_SCALAR(x, Matrix_setElement)(C, x, i, j)

#define GrB_Scalar_extractElement(x, s) GB_BY_POINTER(x, Scalar_extractElement)(x, s)
#define GrB_Vector_extractElement(x, v, i) \
  GB_BY_POINTER_OR_SCALAR(x, Vector_extractElement)(x, v, i)
#define GrB_Matrix_extractElement(x, A, i, j) \
  GB_BY_POINTER_OR_SCALAR(x, Matrix_extractElement)(x, A, i, j)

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

#define GrB_Matrix_import(A, type, nrows, ncols, indptr, indices, values, ...) \
  GB_BY_POINTER(values, Matrix_import)(A, type, nrows, ncols, indptr, indices, values, __VA_ARGS__)
#define GrB_Matrix_export(indptr, indices, values, ...) \
  GB_BY_POINTER(values, Matrix_export)(indptr, indices, values, __VA_ARGS__)

/* Operations. */

#define GrB_eWiseAdd(C, M, accum, op, A, B, desc) \
  GB_BY_SHAPE(C, GB_BY_OPERATOR, op, _eWiseAdd)(C, M, accum, op, A, B, desc)
#define GrB_eWiseMult(C, M, accum, op, A, B, desc) \
  GB_BY_SHAPE(C, GB_BY_OPERATOR, op, _eWiseMult)(C, M, accum, op, A, B, desc)
#define GrB_kronecker(C, M, accum, op, A, B, desc) \
  GB_BY_OPERATOR(op, Matrix_kronecker)(C, M, accum, op, A, B, desc)
#define GrB_select(C, M, accum, op, A, y, desc) \
  GB_BY_SHAPE(C, GB_BY_VALUE_OR_SCALAR, y, _select)(C, M, accum, op, A, y, desc)

/* After the operator come (A, desc), (x, A, desc) or (A, y, desc). */
#define GB_FIRST(first, ...) first
#define GB_APPLY(Kind, op, first, second)                                  \
  _Generic((op),                                                           \
    GrB_UnaryOp: GrB_##Kind##_apply,                                       \
    GrB_IndexUnaryOp: GB_BY_VALUE_OR_SCALAR(second, Kind##_apply_IndexOp), \
    GrB_BinaryOp: _Generic((first),                                        \
      GrB_##Kind: GB_BY_VALUE_OR_SCALAR(second, Kind##_apply_BinaryOp2nd), \
      default: GB_BY_VALUE_OR_SCALAR(first, Kind##_apply_BinaryOp1st)))

#define GrB_apply(C, M, accum, op, first, ...)                          \
  _Generic((C),                                                         \
    GrB_Vector: GB_APPLY(Vector, op, first, GB_FIRST(__VA_ARGS__, 0)),  \
    GrB_Matrix: GB_APPLY(Matrix, op, first, GB_FIRST(__VA_ARGS__, 0)))( \
    C, M, accum, op, first, __VA_ARGS__)

#define GrB_extract(C, M, accum, A, ...)                                                    \
  _Generic((C),                                                                             \
    GrB_Vector: _Generic((A), GrB_Vector: GrB_Vector_extract, GrB_Matrix: GrB_Col_extract), \
    GrB_Matrix: GrB_Matrix_extract)(C, M, accum, A, __VA_ARGS__)

/* A vector goes to a column if `rows` is a list, and to a row if it is one index. */
#define GrB_assign(C, M, accum, A, rows, ...)     \
  _Generic((C),                                   \
    GrB_Vector: _Generic((A),                     \
      GrB_Vector: GrB_Vector_assign,              \
      GrB_Scalar: GrB_Vector_assign_Scalar,       \
      GB_VALUE_CASES(Vector_assign)),             \
    GrB_Matrix: _Generic((A),                     \
      GrB_Matrix: GrB_Matrix_assign,              \
      GrB_Vector: _Generic((rows),                \
        GB_AS_POINTER(GrB_Index, GrB_Col_assign), \
        GB_AS_POINTER(void, GrB_Col_assign),      \
        default: GrB_Row_assign),                 \
      GrB_Scalar: GrB_Matrix_assign_Scalar,       \
      GB_VALUE_CASES(Matrix_assign)))(C, M, accum, A, rows, __VA_ARGS__)

/* (c, accum, op, A, desc) sums all entries, and (w, m, accum, op, A, desc) each row. */
#define GB_REDUCE(Kind, c, op)                           \
  _Generic((c),                                          \
    GrB_Scalar: _Generic((op),                           \
      GrB_BinaryOp: GrB_##Kind##_reduce_BinaryOp_Scalar, \
      default: GrB_##Kind##_reduce_Monoid_Scalar),       \
    GB_POINTER_CASES(Kind##_reduce))

#define GrB_reduce(c, second, third, fourth, ...) \
  _Generic((fourth),                              \
    GrB_Vector: GB_REDUCE(Vector, c, third),      \
    GrB_Matrix: GB_REDUCE(Matrix, c, third),      \
    GrB_Monoid: GrB_Matrix_reduce_Monoid,         \
    GrB_BinaryOp: GrB_Matrix_reduce_BinaryOp)(c, second, third, fourth, __VA_ARGS__)

/* clang-format on */

#endif
