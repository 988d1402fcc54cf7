/* The predefined objects. Part of GraphBLAS.h.
 *
 * Each table is a list of X(name, type, ...), from which this header declares the objects and the
 * library defines them. A row such as GB_REALS(X, GrB_PLUS_, , plus) stands for GrB_PLUS_BOOL,
 * GrB_PLUS_INT8, ..., GrB_PLUS_FP64. The lower-case words say what an object is made of; names
 * made of the same words are the same handle. */

#ifndef TESSERA_PREDEFINED_H
#define TESSERA_PREDEFINED_H

/* clang-format off */

/* Sets of types. Each puts the type's name between `a` and `b`. */
#define GB_BOOLEAN(X, a, b, ...) X(a##BOOL##b, boolean, __VA_ARGS__)
#define GB_POSITIONS(X, a, b, ...)   \
  X(a##INT32##b, int32, __VA_ARGS__) \
  X(a##INT64##b, int64, __VA_ARGS__)
#define GB_UNSIGNED(X, a, b, ...)      \
  X(a##UINT8##b, uint8, __VA_ARGS__)   \
  X(a##UINT16##b, uint16, __VA_ARGS__) \
  X(a##UINT32##b, uint32, __VA_ARGS__) \
  X(a##UINT64##b, uint64, __VA_ARGS__)
#define GB_FLOATS(X, a, b, ...)    \
  X(a##FP32##b, fp32, __VA_ARGS__) \
  X(a##FP64##b, fp64, __VA_ARGS__)
#define GB_COMPLEXES(X, a, b, ...) \
  X(a##FC32##b, fc32, __VA_ARGS__) \
  X(a##FC64##b, fc64, __VA_ARGS__)
#define GB_INTEGERS(X, a, b, ...)    \
  X(a##INT8##b, int8, __VA_ARGS__)   \
  X(a##INT16##b, int16, __VA_ARGS__) \
  GB_POSITIONS(X, a, b, __VA_ARGS__) \
  GB_UNSIGNED(X, a, b, __VA_ARGS__)
#define GB_NUMBERS(...) GB_INTEGERS(__VA_ARGS__) GB_FLOATS(__VA_ARGS__)
#define GB_REALS(...) GB_BOOLEAN(__VA_ARGS__) GB_NUMBERS(__VA_ARGS__)
#define GB_INEXACT(...) GB_FLOATS(__VA_ARGS__) GB_COMPLEXES(__VA_ARGS__)
#define GB_ALL_TYPES(...) GB_REALS(__VA_ARGS__) GB_COMPLEXES(__VA_ARGS__)

/* The specification's operators are GrB_ for the real types, and GxB_ for the complex ones. */
#define GB_STANDARD(X, name, op) \
  GB_REALS(X, GrB_##name, , op) GB_EXTENSION(GB_COMPLEXES(X, GxB_##name, , op))

#define GB_PREDEFINED_TYPES(X) GB_REALS(X, GrB_, , ) GB_EXTENSION(GB_COMPLEXES(X, GxB_, , ))

/* X(name, type of the operand, operator) */
#define GB_PREDEFINED_UNARY_OPS(X) GB_BASIC_UNARY_OPS(X) GB_EXTENSION(GB_FURTHER_UNARY_OPS(X))
#define GB_BASIC_UNARY_OPS(X) GB_STANDARD_UNARY_OPS(X) GB_EXTENSION(GB_BASIC_UNARY_EXTENSIONS(X))

#define GB_STANDARD_UNARY_OPS(X)      \
  GB_STANDARD(X, IDENTITY_, identity) \
  GB_STANDARD(X, AINV_, ainv)         \
  GB_STANDARD(X, MINV_, minv)         \
  GB_STANDARD(X, ABS_, abs)           \
  GB_INTEGERS(X, GrB_BNOT_, , bnot)   \
  X(GrB_LNOT, boolean, lnot)

#define GB_BASIC_UNARY_EXTENSIONS(X) \
  GB_REALS(X, GxB_ABS_, , abs)       \
  GB_REALS(X, GxB_LNOT_, , lnot)     \
  GB_ALL_TYPES(X, GxB_ONE_, , one)

#define GB_FURTHER_UNARY_OPS(X)                  \
  GB_INEXACT(X, GxB_SQRT_, , sqrt)               \
  GB_INEXACT(X, GxB_LOG_, , log)                 \
  GB_INEXACT(X, GxB_EXP_, , exp)                 \
  GB_INEXACT(X, GxB_LOG2_, , log2)               \
  GB_INEXACT(X, GxB_LOG10_, , log10)             \
  GB_INEXACT(X, GxB_LOG1P_, , log1p)             \
  GB_INEXACT(X, GxB_EXP2_, , exp2)               \
  GB_INEXACT(X, GxB_EXPM1_, , expm1)             \
  GB_INEXACT(X, GxB_SIN_, , sin)                 \
  GB_INEXACT(X, GxB_COS_, , cos)                 \
  GB_INEXACT(X, GxB_TAN_, , tan)                 \
  GB_INEXACT(X, GxB_ASIN_, , asin)               \
  GB_INEXACT(X, GxB_ACOS_, , acos)               \
  GB_INEXACT(X, GxB_ATAN_, , atan)               \
  GB_INEXACT(X, GxB_SINH_, , sinh)               \
  GB_INEXACT(X, GxB_COSH_, , cosh)               \
  GB_INEXACT(X, GxB_TANH_, , tanh)               \
  GB_INEXACT(X, GxB_ASINH_, , asinh)             \
  GB_INEXACT(X, GxB_ACOSH_, , acosh)             \
  GB_INEXACT(X, GxB_ATANH_, , atanh)             \
  GB_INEXACT(X, GxB_SIGNUM_, , signum)           \
  GB_INEXACT(X, GxB_CEIL_, , ceil)               \
  GB_INEXACT(X, GxB_FLOOR_, , floor)             \
  GB_INEXACT(X, GxB_ROUND_, , round)             \
  GB_INEXACT(X, GxB_TRUNC_, , trunc)             \
  GB_INEXACT(X, GxB_ISINF_, , isinf)             \
  GB_INEXACT(X, GxB_ISNAN_, , isnan)             \
  GB_INEXACT(X, GxB_ISFINITE_, , isfinite)       \
  GB_FLOATS(X, GxB_LGAMMA_, , lgamma)            \
  GB_FLOATS(X, GxB_TGAMMA_, , tgamma)            \
  GB_FLOATS(X, GxB_ERF_, , erf)                  \
  GB_FLOATS(X, GxB_ERFC_, , erfc)                \
  GB_FLOATS(X, GxB_CBRT_, , cbrt)                \
  GB_FLOATS(X, GxB_FREXPX_, , frexpx)            \
  GB_FLOATS(X, GxB_FREXPE_, , frexpe)            \
  GB_COMPLEXES(X, GxB_CONJ_, , conj)             \
  GB_COMPLEXES(X, GxB_CREAL_, , creal)           \
  GB_COMPLEXES(X, GxB_CIMAG_, , cimag)           \
  GB_COMPLEXES(X, GxB_CARG_, , carg)             \
  GB_POSITIONS(X, GxB_POSITIONI_, , positioni)   \
  GB_POSITIONS(X, GxB_POSITIONI1_, , positioni1) \
  GB_POSITIONS(X, GxB_POSITIONJ_, , positionj)   \
  GB_POSITIONS(X, GxB_POSITIONJ1_, , positionj1)

/* X(name, type of the operands, operator) */
#define GB_PREDEFINED_BINARY_OPS(X) GB_BASIC_BINARY_OPS(X) GB_EXTENSION(GB_FURTHER_BINARY_OPS(X))
#define GB_BASIC_BINARY_OPS(X) GB_STANDARD_BINARY_OPS(X) GB_EXTENSION(GB_BASIC_BINARY_EXTENSIONS(X))

#define GB_STANDARD_BINARY_OPS(X)   \
  GB_STANDARD(X, FIRST_, first)     \
  GB_STANDARD(X, SECOND_, second)   \
  GB_STANDARD(X, ONEB_, pair)       \
  GB_STANDARD(X, PLUS_, plus)       \
  GB_STANDARD(X, MINUS_, minus)     \
  GB_STANDARD(X, TIMES_, times)     \
  GB_STANDARD(X, DIV_, div)         \
  GB_STANDARD(X, EQ_, eq)           \
  GB_STANDARD(X, NE_, ne)           \
  GB_REALS(X, GrB_MIN_, , min)      \
  GB_REALS(X, GrB_MAX_, , max)      \
  GB_REALS(X, GrB_GT_, , gt)        \
  GB_REALS(X, GrB_LT_, , lt)        \
  GB_REALS(X, GrB_GE_, , ge)        \
  GB_REALS(X, GrB_LE_, , le)        \
  X(GrB_LOR, boolean, lor)          \
  X(GrB_LAND, boolean, land)        \
  X(GrB_LXOR, boolean, lxor)        \
  X(GrB_LXNOR, boolean, eq)         \
  GB_INTEGERS(X, GrB_BOR_, , bor)   \
  GB_INTEGERS(X, GrB_BAND_, , band) \
  GB_INTEGERS(X, GrB_BXOR_, , bxor) \
  GB_INTEGERS(X, GrB_BXNOR_, , bxnor)

#define GB_BASIC_BINARY_EXTENSIONS(X)        \
  GB_ALL_TYPES(X, GxB_ANY_, , any)           \
  GB_ALL_TYPES(X, GxB_PAIR_, , pair)         \
  GB_ALL_TYPES(X, GxB_RMINUS_, , rminus)     \
  GB_ALL_TYPES(X, GxB_RDIV_, , rdiv)         \
  GB_ALL_TYPES(X, GxB_ISEQ_, , iseq)         \
  GB_ALL_TYPES(X, GxB_ISNE_, , isne)         \
  GB_REALS(X, GxB_ISGT_, , isgt)             \
  GB_REALS(X, GxB_ISLT_, , islt)             \
  GB_REALS(X, GxB_ISGE_, , isge)             \
  GB_REALS(X, GxB_ISLE_, , isle)             \
  GB_REALS(X, GxB_LOR_, , lor)               \
  GB_REALS(X, GxB_LAND_, , land)             \
  GB_REALS(X, GxB_LXOR_, , lxor)             \
  GB_POSITIONS(X, GxB_FIRSTI_, , firsti)     \
  GB_POSITIONS(X, GxB_FIRSTI1_, , firsti1)   \
  GB_POSITIONS(X, GxB_FIRSTJ_, , firstj)     \
  GB_POSITIONS(X, GxB_FIRSTJ1_, , firstj1)   \
  GB_POSITIONS(X, GxB_SECONDI_, , secondi)   \
  GB_POSITIONS(X, GxB_SECONDI1_, , secondi1) \
  GB_POSITIONS(X, GxB_SECONDJ_, , secondj)   \
  GB_POSITIONS(X, GxB_SECONDJ1_, , secondj1)

#define GB_FURTHER_BINARY_OPS(X)            \
  GB_ALL_TYPES(X, GxB_POW_, , pow)          \
  GB_FLOATS(X, GxB_ATAN2_, , atan2)         \
  GB_FLOATS(X, GxB_HYPOT_, , hypot)         \
  GB_FLOATS(X, GxB_FMOD_, , fmod)           \
  GB_FLOATS(X, GxB_REMAINDER_, , remainder) \
  GB_FLOATS(X, GxB_COPYSIGN_, , copysign)   \
  GB_FLOATS(X, GxB_LDEXP_, , ldexp)         \
  GB_FLOATS(X, GxB_CMPLX_, , cmplx)         \
  GB_INTEGERS(X, GxB_BGET_, , bget)         \
  GB_INTEGERS(X, GxB_BSET_, , bset)         \
  GB_INTEGERS(X, GxB_BCLR_, , bclr)         \
  GB_INTEGERS(X, GxB_BSHIFT_, , bshift)

/* X(name, type of the scalar, operator) */
#define GB_PREDEFINED_INDEX_UNARY_OPS(X)       \
  X(GrB_TRIL, int64, tril)                     \
  X(GrB_TRIU, int64, triu)                     \
  X(GrB_DIAG, int64, diag)                     \
  X(GrB_OFFDIAG, int64, offdiag)               \
  X(GrB_COLLE, int64, colle)                   \
  X(GrB_COLGT, int64, colgt)                   \
  X(GrB_ROWLE, int64, rowle)                   \
  X(GrB_ROWGT, int64, rowgt)                   \
  GB_POSITIONS(X, GrB_ROWINDEX_, , rowindex)   \
  GB_POSITIONS(X, GrB_COLINDEX_, , colindex)   \
  GB_POSITIONS(X, GrB_DIAGINDEX_, , diagindex) \
  GB_STANDARD(X, VALUEEQ_, valueeq)            \
  GB_STANDARD(X, VALUENE_, valuene)            \
  GB_REALS(X, GrB_VALUEGT_, , valuegt)         \
  GB_REALS(X, GrB_VALUELT_, , valuelt)         \
  GB_REALS(X, GrB_VALUEGE_, , valuege)         \
  GB_REALS(X, GrB_VALUELE_, , valuele)

/* X(name, the index operator that it stands for, whether its scalar is the thunk rather than 0) */
#define GB_PREDEFINED_SELECT_OPS(X) \
  X(GxB_TRIL, tril, true)           \
  X(GxB_TRIU, triu, true)           \
  X(GxB_DIAG, diag, true)           \
  X(GxB_OFFDIAG, offdiag, true)     \
  X(GxB_EQ_THUNK, valueeq, true)    \
  X(GxB_NE_THUNK, valuene, true)    \
  X(GxB_GT_THUNK, valuegt, true)    \
  X(GxB_GE_THUNK, valuege, true)    \
  X(GxB_LT_THUNK, valuelt, true)    \
  X(GxB_LE_THUNK, valuele, true)    \
  X(GxB_EQ_ZERO, valueeq, false)    \
  X(GxB_GT_ZERO, valuegt, false)    \
  X(GxB_GE_ZERO, valuege, false)    \
  X(GxB_LT_ZERO, valuelt, false)    \
  X(GxB_LE_ZERO, valuele, false)    \
  X(GxB_NONZERO, valuene, false)

/* A monoid of the specification, as in GrB_PLUS_MONOID_INT8, and its twin GxB_PLUS_INT8_MONOID. */
#define GB_TWIN_MONOIDS(X, types, name, op) \
  types(X, GrB_##name##MONOID_, , op) GB_EXTENSION(types(X, GxB_##name, _MONOID, op))

/* X(name, type, operator) */
#define GB_PREDEFINED_MONOIDS(X)                \
  GB_TWIN_MONOIDS(X, GB_NUMBERS, PLUS_, plus)   \
  GB_TWIN_MONOIDS(X, GB_NUMBERS, TIMES_, times) \
  GB_TWIN_MONOIDS(X, GB_NUMBERS, MIN_, min)     \
  GB_TWIN_MONOIDS(X, GB_NUMBERS, MAX_, max)     \
  GB_TWIN_MONOIDS(X, GB_BOOLEAN, LOR_, lor)     \
  GB_TWIN_MONOIDS(X, GB_BOOLEAN, LAND_, land)   \
  GB_TWIN_MONOIDS(X, GB_BOOLEAN, LXOR_, lxor)   \
  GB_TWIN_MONOIDS(X, GB_BOOLEAN, LXNOR_, eq)    \
  GB_EXTENSION(GB_FURTHER_MONOIDS(X))

#define GB_FURTHER_MONOIDS(X)                 \
  GB_BOOLEAN(X, GxB_EQ_, _MONOID, eq)         \
  GB_COMPLEXES(X, GxB_PLUS_, _MONOID, plus)   \
  GB_COMPLEXES(X, GxB_TIMES_, _MONOID, times) \
  GB_ALL_TYPES(X, GxB_ANY_, _MONOID, any)     \
  GB_UNSIGNED(X, GxB_BOR_, _MONOID, bor)      \
  GB_UNSIGNED(X, GxB_BAND_, _MONOID, band)    \
  GB_UNSIGNED(X, GxB_BXOR_, _MONOID, bxor)    \
  GB_UNSIGNED(X, GxB_BXNOR_, _MONOID, bxnor)

/* One multiply under each monoid of a family, named GxB_<monoid>_<multiply>_<type>. */
#define GB_ARITHMETIC_SEMIRINGS(X, types, name, op) \
  types(X, GxB_PLUS_##name, , plus, op)             \
  types(X, GxB_TIMES_##name, , times, op)           \
  types(X, GxB_ANY_##name, , any, op)
#define GB_ORDERED_SEMIRINGS(X, types, name, op) \
  GB_ARITHMETIC_SEMIRINGS(X, types, name, op)    \
  types(X, GxB_MIN_##name, , min, op)            \
  types(X, GxB_MAX_##name, , max, op)
#define GB_NUMERIC_SEMIRINGS(X, name, op)       \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, name, op) \
  GB_ARITHMETIC_SEMIRINGS(X, GB_COMPLEXES, name, op)
#define GB_LOGICAL_SEMIRINGS(X, types, name, op) \
  types(X, GxB_LOR_##name, , lor, op)            \
  types(X, GxB_LAND_##name, , land, op)          \
  types(X, GxB_LXOR_##name, , lxor, op)          \
  types(X, GxB_EQ_##name, , eq, op)              \
  types(X, GxB_ANY_##name, , any, op)
#define GB_BITWISE_SEMIRINGS(X, name, op)      \
  GB_UNSIGNED(X, GxB_BOR_##name, , bor, op)    \
  GB_UNSIGNED(X, GxB_BAND_##name, , band, op)  \
  GB_UNSIGNED(X, GxB_BXOR_##name, , bxor, op)  \
  GB_UNSIGNED(X, GxB_BXNOR_##name, , bxnor, op)

/* X(name, type of the multiply's operands, monoid, multiply) */
#define GB_PREDEFINED_SEMIRINGS(X) GB_STANDARD_SEMIRINGS(X) GB_EXTENSION(GB_FURTHER_SEMIRINGS(X))

#define GB_STANDARD_SEMIRINGS(X)                         \
  GB_NUMBERS(X, GrB_PLUS_TIMES_SEMIRING_, , plus, times) \
  GB_NUMBERS(X, GrB_PLUS_MIN_SEMIRING_, , plus, min)     \
  GB_NUMBERS(X, GrB_MIN_PLUS_SEMIRING_, , min, plus)     \
  GB_NUMBERS(X, GrB_MIN_TIMES_SEMIRING_, , min, times)   \
  GB_NUMBERS(X, GrB_MIN_FIRST_SEMIRING_, , min, first)   \
  GB_NUMBERS(X, GrB_MIN_SECOND_SEMIRING_, , min, second) \
  GB_NUMBERS(X, GrB_MIN_MAX_SEMIRING_, , min, max)       \
  GB_NUMBERS(X, GrB_MAX_PLUS_SEMIRING_, , max, plus)     \
  GB_NUMBERS(X, GrB_MAX_TIMES_SEMIRING_, , max, times)   \
  GB_NUMBERS(X, GrB_MAX_FIRST_SEMIRING_, , max, first)   \
  GB_NUMBERS(X, GrB_MAX_SECOND_SEMIRING_, , max, second) \
  GB_NUMBERS(X, GrB_MAX_MIN_SEMIRING_, , max, min)       \
  GB_BOOLEAN(X, GrB_LOR_LAND_SEMIRING_, , lor, land)     \
  GB_BOOLEAN(X, GrB_LAND_LOR_SEMIRING_, , land, lor)     \
  GB_BOOLEAN(X, GrB_LXOR_LAND_SEMIRING_, , lxor, land)   \
  GB_BOOLEAN(X, GrB_LXNOR_LOR_SEMIRING_, , eq, lor)

#define GB_FURTHER_SEMIRINGS(X)                              \
  GB_NUMERIC_SEMIRINGS(X, FIRST_, first)                     \
  GB_NUMERIC_SEMIRINGS(X, SECOND_, second)                   \
  GB_NUMERIC_SEMIRINGS(X, PAIR_, pair)                       \
  GB_NUMERIC_SEMIRINGS(X, PLUS_, plus)                       \
  GB_NUMERIC_SEMIRINGS(X, MINUS_, minus)                     \
  GB_NUMERIC_SEMIRINGS(X, RMINUS_, rminus)                   \
  GB_NUMERIC_SEMIRINGS(X, TIMES_, times)                     \
  GB_NUMERIC_SEMIRINGS(X, DIV_, div)                         \
  GB_NUMERIC_SEMIRINGS(X, RDIV_, rdiv)                       \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, MIN_, min)             \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, MAX_, max)             \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, ISEQ_, iseq)           \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, ISNE_, isne)           \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, ISGT_, isgt)           \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, ISLT_, islt)           \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, ISGE_, isge)           \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, ISLE_, isle)           \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, LOR_, lor)             \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, LAND_, land)           \
  GB_ORDERED_SEMIRINGS(X, GB_NUMBERS, LXOR_, lxor)           \
  GB_ORDERED_SEMIRINGS(X, GB_POSITIONS, FIRSTI_, firsti)     \
  GB_ORDERED_SEMIRINGS(X, GB_POSITIONS, FIRSTI1_, firsti1)   \
  GB_ORDERED_SEMIRINGS(X, GB_POSITIONS, FIRSTJ_, firstj)     \
  GB_ORDERED_SEMIRINGS(X, GB_POSITIONS, FIRSTJ1_, firstj1)   \
  GB_ORDERED_SEMIRINGS(X, GB_POSITIONS, SECONDI_, secondi)   \
  GB_ORDERED_SEMIRINGS(X, GB_POSITIONS, SECONDI1_, secondi1) \
  GB_ORDERED_SEMIRINGS(X, GB_POSITIONS, SECONDJ_, secondj)   \
  GB_ORDERED_SEMIRINGS(X, GB_POSITIONS, SECONDJ1_, secondj1) \
  GB_LOGICAL_SEMIRINGS(X, GB_REALS, EQ_, eq)                 \
  GB_LOGICAL_SEMIRINGS(X, GB_NUMBERS, NE_, ne)               \
  GB_LOGICAL_SEMIRINGS(X, GB_REALS, GT_, gt)                 \
  GB_LOGICAL_SEMIRINGS(X, GB_REALS, LT_, lt)                 \
  GB_LOGICAL_SEMIRINGS(X, GB_REALS, GE_, ge)                 \
  GB_LOGICAL_SEMIRINGS(X, GB_REALS, LE_, le)                 \
  GB_LOGICAL_SEMIRINGS(X, GB_BOOLEAN, FIRST_, first)         \
  GB_LOGICAL_SEMIRINGS(X, GB_BOOLEAN, SECOND_, second)       \
  GB_LOGICAL_SEMIRINGS(X, GB_BOOLEAN, PAIR_, pair)           \
  GB_LOGICAL_SEMIRINGS(X, GB_BOOLEAN, LOR_, lor)             \
  GB_LOGICAL_SEMIRINGS(X, GB_BOOLEAN, LAND_, land)           \
  GB_LOGICAL_SEMIRINGS(X, GB_BOOLEAN, LXOR_, lxor)           \
  GB_BITWISE_SEMIRINGS(X, BOR_, bor)                         \
  GB_BITWISE_SEMIRINGS(X, BAND_, band)                       \
  GB_BITWISE_SEMIRINGS(X, BXOR_, bxor)                       \
  GB_BITWISE_SEMIRINGS(X, BXNOR_, bxnor)

/* GrB_DESC_ is followed by any of R (replace), S (structural mask), C (complemented mask), T0 and
 * T1 (transpose an input), in that order. X(name, R, S, C, T0, T1) */
#define GB_TRANSPOSING_DESCRIPTORS(X, name, ...) \
  X(name##T0, __VA_ARGS__, 1, 0) X(name##T1, __VA_ARGS__, 0, 1) X(name##T0T1, __VA_ARGS__, 1, 1)
#define GB_DESCRIPTORS(X, name, ...) \
  X(name, __VA_ARGS__, 0, 0) GB_TRANSPOSING_DESCRIPTORS(X, name, __VA_ARGS__)
#define GB_PREDEFINED_DESCRIPTORS(X)                \
  GB_TRANSPOSING_DESCRIPTORS(X, GrB_DESC_, 0, 0, 0) \
  GB_DESCRIPTORS(X, GrB_DESC_C, 0, 0, 1)            \
  GB_DESCRIPTORS(X, GrB_DESC_S, 0, 1, 0)            \
  GB_DESCRIPTORS(X, GrB_DESC_SC, 0, 1, 1)           \
  GB_DESCRIPTORS(X, GrB_DESC_R, 1, 0, 0)            \
  GB_DESCRIPTORS(X, GrB_DESC_RC, 1, 0, 1)           \
  GB_DESCRIPTORS(X, GrB_DESC_RS, 1, 1, 0)           \
  GB_DESCRIPTORS(X, GrB_DESC_RSC, 1, 1, 1)

/* clang-format on */

#define GB_DECLARE(name, ...) extern GrB_Type name;
GB_PREDEFINED_TYPES(GB_DECLARE)
#undef GB_DECLARE

#define GB_DECLARE(name, ...) extern GrB_UnaryOp name;
GB_PREDEFINED_UNARY_OPS(GB_DECLARE)
#undef GB_DECLARE

#define GB_DECLARE(name, ...) extern GrB_BinaryOp name;
GB_PREDEFINED_BINARY_OPS(GB_DECLARE)
#undef GB_DECLARE

#define GB_DECLARE(name, ...) extern GrB_IndexUnaryOp name;
GB_PREDEFINED_INDEX_UNARY_OPS(GB_DECLARE)
#undef GB_DECLARE

#define GB_DECLARE(name, ...) extern GxB_SelectOp name;
GB_EXTENSION(GB_PREDEFINED_SELECT_OPS(GB_DECLARE))
#undef GB_DECLARE

#define GB_DECLARE(name, ...) extern GrB_Monoid name;
GB_PREDEFINED_MONOIDS(GB_DECLARE)
#undef GB_DECLARE

#define GB_DECLARE(name, ...) extern GrB_Semiring name;
GB_PREDEFINED_SEMIRINGS(GB_DECLARE)
#undef GB_DECLARE

#define GB_DECLARE(name, ...) extern GrB_Descriptor name;
GB_PREDEFINED_DESCRIPTORS(GB_DECLARE)
#undef GB_DECLARE

/* As the `dup` of a build: keep the last of the values at one position. */
GB_EXTENSION(extern GrB_BinaryOp GxB_IGNORE_DUP;)

/* The library itself, for GrB_get and GrB_set. */
extern struct GB_Global_opaque* const GrB_GLOBAL;

#endif
