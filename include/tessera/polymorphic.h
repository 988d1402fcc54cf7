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

#define GB_COMPLEX_CASES(AS, f) GB_EXTENSION(AS(GxB_FC32_t, f##_FC32), AS(GxB_FC64_t, f##_FC64),)
#define GB_C_TYPE_CASES(AS, prefix, f) \
  AS(bool, prefix##f##_BOOL),          \
  AS(int8_t, prefix##f##_INT8),        \
  AS(uint8_t, prefix##f##_UINT8),      \
  AS(int16_t, prefix##f##_INT16),      \
  AS(uint16_t, prefix##f##_UINT16),    \
  AS(int32_t, prefix##f##_INT32),      \
  AS(uint32_t, prefix##f##_UINT32),    \
  AS(int64_t, prefix##f##_INT64),      \
  AS(uint64_t, prefix##f##_UINT64),    \
  AS(float, prefix##f##_FP32),         \
  AS(double, prefix##f##_FP64),        \
  GB_COMPLEX_CASES(AS, GxB_##f)        \
  default: prefix##f##_UDT

/* Where int64_t is long, a literal such as 1ULL is of yet another type, as is a plain char. */
#if defined(__linux__) && defined(__LP64__)
#define GB_LONG_LONG_CASES(prefix, f) \
  long long: prefix##f##_INT64, unsigned long long: prefix##f##_UINT64,
#else
#define GB_LONG_LONG_CASES(prefix, f)
#endif

#define GB_PREFIXED_VALUE_CASES(prefix, f) \
  GB_LONG_LONG_CASES(prefix, f) char: prefix##f##_INT16, GB_C_TYPE_CASES(GB_AS_VALUE, prefix, f)
#define GB_VALUE_CASES(f) GB_PREFIXED_VALUE_CASES(GrB_, f)
#define GB_POINTER_CASES(f) GB_C_TYPE_CASES(GB_AS_POINTER, GrB_, f)

/* CASE(kind of object, ...) for each kind that a program can make, apart from contexts. */
#define GB_OBJECT_CASES(CASE, ...)                    \
  GB_EXTENSION(CASE(GxB_IndexBinaryOp, __VA_ARGS__),) \
  CASE(GrB_Type, __VA_ARGS__),                        \
  CASE(GrB_UnaryOp, __VA_ARGS__),                     \
  CASE(GrB_BinaryOp, __VA_ARGS__),                    \
  CASE(GrB_IndexUnaryOp, __VA_ARGS__),                \
  CASE(GrB_Monoid, __VA_ARGS__),                      \
  CASE(GrB_Semiring, __VA_ARGS__),                    \
  CASE(GrB_Descriptor, __VA_ARGS__),                  \
  CASE(GrB_Scalar, __VA_ARGS__),                      \
  CASE(GrB_Vector, __VA_ARGS__),                      \
  CASE(GrB_Matrix, __VA_ARGS__)

/* Cases of one version. GB_OR_VECTOR is one function if `list` is a vector, else another. */
#if TESSERA_ABI >= 10 && !defined(GRAPHBLAS_VANILLA)
#define GB_CONTAINER_CASE GxB_Container: GxB_Container_free,
#define GB_OR_VECTOR(list, for_vector, otherwise) \
  _Generic((list), GrB_Vector: for_vector, default: otherwise)
#else
#define GB_CONTAINER_CASE
#define GB_OR_VECTOR(list, for_vector, otherwise) otherwise
#endif

#if TESSERA_ABI < 8
#define GB_SELECT_OP_CASE(method) GxB_SelectOp: GxB_SelectOp##method,
#else
#define GB_SELECT_OP_CASE(method)
#endif

#define GB_FIRST(first, ...) first

/* Choices: each gives the member of the family `f` that suits `x`. */

#define GB_BY_VALUE(x, f) _Generic((x), GB_VALUE_CASES(f))
#define GB_BY_POINTER(x, f) _Generic((x), GB_POINTER_CASES(f))
#define GB_BY_VALUE_OR_SCALAR(x, f) _Generic((x), GrB_Scalar: GrB_##f##_Scalar, GB_VALUE_CASES(f))
#define GB_BY_POINTER_OR_SCALAR(x, f) \
  _Generic((x), GrB_Scalar: GrB_##f##_Scalar, GB_POINTER_CASES(f))
#define GB_BY_ARRAY_OR_SCALAR(x, f) \
  _Generic((x), GB_EXTENSION(GrB_Scalar: GxB_##f##_Scalar,) GB_POINTER_CASES(f))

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
#define GB_METHODS(method)                                                \
  GB_EXTENSION(GB_METHOD(GxB_Context, method), GB_SELECT_OP_CASE(method)) \
  GB_OBJECT_CASES(GB_METHOD, method)

#define GrB_free(object)                                                               \
  _Generic(*(object), GB_CONTAINER_CASE GB_EXTENSION(GxB_Iterator: GxB_Iterator_free,) \
    GB_METHODS(_free))(object)
#define GrB_wait(object, mode) _Generic((object), GB_METHODS(_wait))(object, mode)
#define GrB_error(text, object) _Generic((object), GB_METHODS(_error))(text, object)

/* Properties. A variable of an enumeration without negative values counts as unsigned. */

#define GB_GETTERS(name, INT, value) \
  _Generic((value),                  \
    GrB_Scalar: name##_get_Scalar,   \
    char*: name##_get_String,        \
    int32_t*: name##_get_##INT,      \
    size_t*: name##_get_SIZE,        \
    default: name##_get_VOID)

#define GB_SETTERS(name, INT, value) \
  _Generic((value),                  \
    GrB_Scalar: name##_set_Scalar,   \
    char*: name##_set_String,        \
    const char*: name##_set_String,  \
    int32_t: name##_set_##INT,       \
    uint32_t: name##_set_##INT,      \
    bool: name##_set_##INT,          \
    default: name##_set_VOID)

#define GB_GETTER(Kind, value) Kind: GB_GETTERS(Kind, INT32, value)
#define GB_SETTER(Kind, value) Kind: GB_SETTERS(Kind, INT32, value)

#define GB_EXTENSION_GETTERS(value)                 \
  GxB_Context: GB_GETTERS(GxB_Context, INT, value), \
  void*: GB_GETTERS(GxB_Serialized, INT32, value),  \
  const void*: GB_GETTERS(GxB_Serialized, INT32, value),

#define GrB_get(object, value, ...)           \
  _Generic((object),                          \
    GB_EXTENSION(GB_EXTENSION_GETTERS(value)) \
    GB_GETTER(GrB_Global, value),             \
    GB_OBJECT_CASES(GB_GETTER, value))(object, value, __VA_ARGS__)

#define GrB_set(object, value, ...)                                 \
  _Generic((object),                                                \
    GB_EXTENSION(GxB_Context: GB_SETTERS(GxB_Context, INT, value),) \
    GB_SETTER(GrB_Global, value),                                   \
    GB_OBJECT_CASES(GB_SETTER, value))(object, value, __VA_ARGS__)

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

#define GB_BUILD(Kind, indices, values)                                                  \
  GB_OR_VECTOR(indices,                                                                  \
    _Generic((values),                                                                   \
      GrB_Scalar: GxB_##Kind##_build_Scalar_Vector, default: GxB_##Kind##_build_Vector), \
    GB_BY_ARRAY_OR_SCALAR(values, Kind##_build))

#define GrB_Vector_build(w, indices, values, ...) \
  GB_BUILD(Vector, indices, values)(w, indices, values, __VA_ARGS__)
#define GrB_Matrix_build(C, rows, columns, values, ...) \
  GB_BUILD(Matrix, rows, values)(C, rows, columns, values, __VA_ARGS__)

/* With vectors for lists, the input comes where the count otherwise does. */
#define GrB_Vector_extractTuples(indices, values, third, fourth) \
  GB_OR_VECTOR(third, GxB_Vector_extractTuples_Vector,           \
    GB_BY_POINTER(values, Vector_extractTuples))(indices, values, third, fourth)
#define GrB_Matrix_extractTuples(rows, columns, values, fourth, fifth)            \
  GB_OR_VECTOR(_Generic((fourth), GrB_Matrix: (GrB_Vector)NULL, default: 0),      \
    GxB_Matrix_extractTuples_Vector, GB_BY_POINTER(values, Matrix_extractTuples))( \
    rows, columns, values, fourth, fifth)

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

/* The function `prefix##f`, or GxB_##f##_Vector if one of two arguments is a vector for a list. */
#define GB_BY_LIST(prefix, f, one, other) \
  GB_OR_VECTOR(one, GxB_##f##_Vector, GB_OR_VECTOR(other, GxB_##f##_Vector, prefix##f))

#define GrB_extract(C, M, accum, A, rows, ...)                                     \
  _Generic((C),                                                                    \
    GrB_Vector: _Generic((A),                                                      \
      GrB_Matrix: GB_BY_LIST(GrB_, Col_extract, rows, rows),                       \
      default: GB_BY_LIST(GrB_, Vector_extract, rows, rows)),                      \
    GrB_Matrix: GB_BY_LIST(GrB_, Matrix_extract, rows, GB_FIRST(__VA_ARGS__, 0)))( \
    C, M, accum, A, rows, __VA_ARGS__)

/* A vector goes to a column if `rows` is a list, and to a row if it is one index. */
#define GB_ASSIGN(prefix, verb, C, A, rows, next)                         \
  _Generic((C),                                                           \
    GrB_Vector: _Generic((A),                                             \
      GrB_Vector: GB_BY_LIST(prefix, Vector_##verb, rows, rows),          \
      GrB_Scalar: GB_BY_LIST(prefix, Vector_##verb##_Scalar, rows, rows), \
      GB_PREFIXED_VALUE_CASES(prefix, Vector_##verb)),                    \
    GrB_Matrix: _Generic((A),                                             \
      GrB_Matrix: GB_BY_LIST(prefix, Matrix_##verb, rows, next),          \
      GrB_Vector: _Generic((rows),                                        \
        GrB_Vector: GB_BY_LIST(prefix, Col_##verb, rows, rows),           \
        GB_AS_POINTER(GrB_Index, prefix##Col_##verb),                     \
        GB_AS_POINTER(void, prefix##Col_##verb),                          \
        default: GB_BY_LIST(prefix, Row_##verb, next, next)),             \
      GrB_Scalar: GB_BY_LIST(prefix, Matrix_##verb##_Scalar, rows, next), \
      GB_PREFIXED_VALUE_CASES(prefix, Matrix_##verb)))

#define GrB_assign(C, M, accum, A, rows, ...) \
  GB_ASSIGN(GrB_, assign, C, A, rows, GB_FIRST(__VA_ARGS__, 0))(C, M, accum, A, rows, __VA_ARGS__)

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

#ifndef GRAPHBLAS_VANILLA

#define GB_PRINTER(prefix, Kind) , prefix##_##Kind: GxB_##Kind##_fprint
#define GxB_fprint(object, level, file) \
  _Generic((object) GB_FOR_PRINTABLES(GB_PRINTER))(object, #object, level, file)
#define GxB_print(object, level) \
  _Generic((object) GB_FOR_PRINTABLES(GB_PRINTER))(object, #object, level, NULL)

#define GB_OPTION(first, verb)            \
  _Generic((first),                       \
    GrB_Matrix: GxB_Matrix_Option_##verb, \
    GrB_Vector: GxB_Vector_Option_##verb, \
    GrB_Descriptor: GxB_Desc_##verb,      \
    GxB_Context: GxB_Context_##verb,      \
    default: GxB_Global_Option_##verb)

#define GxB_get(first, ...) GB_OPTION(first, get)(first, __VA_ARGS__)
#define GxB_set(first, ...) GB_OPTION(first, set)(first, __VA_ARGS__)

#define GB_BY_VALUE_IN_GXB(x, f) _Generic((x), GB_PREFIXED_VALUE_CASES(GxB_, f))
#define GxB_Monoid_terminal_new(monoid, op, identity, terminal) \
  GB_BY_VALUE_IN_GXB(identity, Monoid_terminal_new)(monoid, op, identity, terminal)

#if TESSERA_ABI >= 10
#define GxB_Monoid_new_arena(monoid, op, identity, arena) \
  GB_BY_VALUE_IN_GXB(identity, Monoid_new_arena)(monoid, op, identity, arena)
#define GxB_Monoid_terminal_new_arena(monoid, op, identity, ...) \
  GB_BY_VALUE_IN_GXB(identity, Monoid_terminal_new_arena)(monoid, op, identity, __VA_ARGS__)
#endif

#define GxB_Scalar_setElement(s, x) GrB_Scalar_setElement(s, x)
#define GxB_Scalar_extractElement(x, s) GrB_Scalar_extractElement(x, s)

#define GxB_subassign(C, M, accum, A, rows, ...) \
  GB_ASSIGN(GxB_, subassign, C, A, rows, GB_FIRST(__VA_ARGS__, 0))(C, M, accum, A, rows, __VA_ARGS__)

#define GB_VECTOR_OR_MATRIX(object, f) \
  _Generic((object), GrB_Vector: GxB_Vector_##f, GrB_Matrix: GxB_Matrix_##f)

#define GxB_eWiseUnion(C, ...) GB_VECTOR_OR_MATRIX(C, eWiseUnion)(C, __VA_ARGS__)
#define GxB_select(C, ...) GB_VECTOR_OR_MATRIX(C, select)(C, __VA_ARGS__)
#define GxB_resize(C, ...) GB_VECTOR_OR_MATRIX(C, resize)(C, __VA_ARGS__)
#define GxB_sort(C, P, op, A, desc) GB_VECTOR_OR_MATRIX(A, sort)(C, P, op, A, desc)

#endif

/* clang-format on */

#endif
