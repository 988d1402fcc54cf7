/* Handles, scalar types and callbacks. Part of GraphBLAS.h. */

#ifndef TESSERA_TYPES_H
#define TESSERA_TYPES_H

typedef uint64_t GrB_Index;
typedef int GrB_Field;

/* Where a call gives back a constant, version 9 names its enumeration. */
#if TESSERA_ABI >= 10
#define GB_ENUM(type) int
#else
#define GB_ENUM(type) type
#endif

#ifndef GRAPHBLAS_VANILLA
#ifdef __cplusplus
typedef std::complex<float> GxB_FC32_t;
typedef std::complex<double> GxB_FC64_t;
#define GxB_CMPLXF(re, im) GxB_FC32_t(re, im)
#define GxB_CMPLX(re, im) GxB_FC64_t(re, im)
#else
typedef float _Complex GxB_FC32_t;
typedef double _Complex GxB_FC64_t;
#define GxB_CMPLXF(re, im) __builtin_complex((float)(re), (float)(im))
#define GxB_CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif
#endif

typedef struct GB_Global_opaque* GrB_Global;
typedef struct GB_Type_opaque* GrB_Type;
typedef struct GB_UnaryOp_opaque* GrB_UnaryOp;
typedef struct GB_BinaryOp_opaque* GrB_BinaryOp;
typedef struct GB_IndexUnaryOp_opaque* GrB_IndexUnaryOp;
typedef struct GB_Monoid_opaque* GrB_Monoid;
typedef struct GB_Semiring_opaque* GrB_Semiring;
typedef struct GB_Descriptor_opaque* GrB_Descriptor;
typedef struct GB_Scalar_opaque* GrB_Scalar;
typedef struct GB_Vector_opaque* GrB_Vector;
typedef struct GB_Matrix_opaque* GrB_Matrix;

#ifndef GRAPHBLAS_VANILLA
typedef struct GB_IndexBinaryOp_opaque* GxB_IndexBinaryOp;
typedef struct GB_SelectOp_opaque* GxB_SelectOp;
typedef struct GB_Context_opaque* GxB_Context;
typedef GrB_Scalar GxB_Scalar;
#endif

/* Every kind of object that a program can make. */
#define GB_FOR_OBJECTS(X)                           \
  X(GrB_Type)                                       \
  X(GrB_UnaryOp)                                    \
  X(GrB_BinaryOp)                                   \
  X(GrB_IndexUnaryOp)                               \
  GB_EXTENSION(X(GxB_IndexBinaryOp) X(GxB_Context)) \
  X(GrB_Monoid)                                     \
  X(GrB_Semiring)                                   \
  X(GrB_Descriptor)                                 \
  X(GrB_Scalar)                                     \
  X(GrB_Vector)                                     \
  X(GrB_Matrix)

/* Every kind that can be printed, as prefix and name. */
#define GB_FOR_PRINTABLES(X) \
  X(GrB, Type)               \
  X(GrB, UnaryOp)            \
  X(GrB, BinaryOp)           \
  X(GrB, IndexUnaryOp)       \
  X(GxB, IndexBinaryOp)      \
  X(GxB, SelectOp)           \
  X(GxB, Context)            \
  X(GrB, Monoid)             \
  X(GrB, Semiring)           \
  X(GrB, Descriptor)         \
  X(GrB, Scalar)             \
  X(GrB, Vector)             \
  X(GrB, Matrix)

/* z = f(x). Like the next three, it may be called from several threads at once, and may itself call
 * the library. Where all entries are known to share one value, it may be called just once. */
typedef void (*GB_unary_function)(void* z, const void* x);

/* z = f(x, y) */
typedef void (*GB_binary_function)(void* z, const void* x, const void* y);

/* z = f(x, i, j, y) for the entry x at row i and column j, and the operation's scalar y. */
typedef void (*GB_index_unary_function)(void* z, const void* x, GrB_Index i, GrB_Index j,
                                        const void* y);

#ifndef GRAPHBLAS_VANILLA
typedef GB_unary_function GxB_unary_function;
typedef GB_binary_function GxB_binary_function;
typedef GB_index_unary_function GxB_index_unary_function;

/* z = f(x, ix, jx, y, iy, jy, theta) for the entries x at (ix, jx) and y at (iy, jy). */
typedef void (*GxB_index_binary_function)(void* z, const void* x, GrB_Index ix, GrB_Index jx,
                                          const void* y, GrB_Index iy, GrB_Index jy,
                                          const void* theta);

/* Writes a value of a user-defined type as snprintf would, and returns what that returns. */
typedef int64_t (*GxB_print_function)(char* buffer, size_t size, const void* value, int verbose);
#endif

/* A function that takes or gives C values exists once for each row of this table of prefix, suffix
 * and C type: GrB_Matrix_build_BOOL, ..., GrB_Matrix_build_FP64, GxB_Matrix_build_FC32, ...
 * Its _UDT form takes the values of a user-defined type by address. */
#define GB_FOR_C_TYPES(X) \
  GB_FOR_REAL_C_TYPES(X) GB_EXTENSION(X(GxB, FC32, GxB_FC32_t) X(GxB, FC64, GxB_FC64_t))
#define GB_FOR_REAL_C_TYPES(X) \
  X(GrB, BOOL, bool)           \
  X(GrB, INT8, int8_t)         \
  X(GrB, UINT8, uint8_t)       \
  X(GrB, INT16, int16_t)       \
  X(GrB, UINT16, uint16_t)     \
  X(GrB, INT32, int32_t)       \
  X(GrB, UINT32, uint32_t)     \
  X(GrB, INT64, int64_t)       \
  X(GrB, UINT64, uint64_t)     \
  X(GrB, FP32, float)          \
  X(GrB, FP64, double)

#endif
