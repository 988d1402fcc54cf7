/* Versions, limits and enumerations. Part of GraphBLAS.h. */

#ifndef TESSERA_CONSTANTS_H
#define TESSERA_CONSTANTS_H

/* The version of the specification. */
#define GRB_VERSION 2
#define GRB_SUBVERSION 1

/* The version of SuiteSparse:GraphBLAS whose binary interface this library follows. Tessera's own
 * version is in tessera.h. */
#define GxB_SUITESPARSE_GRAPHBLAS
#define GxB_IMPLEMENTATION_NAME "Tessera (SuiteSparse:GraphBLAS-compatible)"
#define GxB_IMPLEMENTATION_MAJOR 10
#define GxB_IMPLEMENTATION_MINOR 4
#define GxB_IMPLEMENTATION_SUB 0
#define GxB_VERSION(major, minor, sub) (((major)*1000ULL + (minor)) * 1000ULL + (sub))
#define GxB_IMPLEMENTATION \
  GxB_VERSION(GxB_IMPLEMENTATION_MAJOR, GxB_IMPLEMENTATION_MINOR, GxB_IMPLEMENTATION_SUB)

#define GrB_NULL NULL
#define GrB_INVALID_HANDLE NULL

/* The largest index. A dimension may be one more than this. */
#define GrB_INDEX_MAX ((GrB_Index)(1ULL << 60) - 1)
#define GxB_INDEX_MAX ((GrB_Index)(1ULL << 60))

/* In place of the length of a list of indices, these say that the list is {first, last, step}, with
 * both ends included. GxB_RANGE needs no step, and GxB_BACKWARDS counts down by a positive one. */
#define GxB_RANGE (INT64_MAX)
#define GxB_STRIDE (INT64_MAX - 1)
#define GxB_BACKWARDS (INT64_MAX - 2)
#define GxB_BEGIN (0)
#define GxB_END (1)
#define GxB_INC (2)

/* The room for a name, with its terminating zero. */
#define GxB_MAX_NAME_LEN 128

/* The layouts of a vector or matrix. GxB_SPARSITY_CONTROL takes a sum of them. */
#define GxB_HYPERSPARSE 1
#define GxB_SPARSE 2
#define GxB_BITMAP 4
#define GxB_FULL 8
#define GxB_ANY_SPARSITY 15
#define GxB_AUTO_SPARSITY GxB_ANY_SPARSITY

/* What a call returns. Codes from -1 to -99 are API errors, which change nothing. */
typedef enum {
  GxB_EXHAUSTED = 7089,
  GrB_NO_VALUE = 1,
  GrB_SUCCESS = 0,
  GrB_UNINITIALIZED_OBJECT = -1,
  GrB_NULL_POINTER = -2,
  GrB_INVALID_VALUE = -3,
  GrB_INVALID_INDEX = -4,
  GrB_DOMAIN_MISMATCH = -5,
  GrB_DIMENSION_MISMATCH = -6,
  GrB_OUTPUT_NOT_EMPTY = -7,
  GrB_NOT_IMPLEMENTED = -8,
  GrB_ALREADY_SET = -9,
  GrB_PANIC = -101,
  GrB_OUT_OF_MEMORY = -102,
  GrB_INSUFFICIENT_SPACE = -103,
  GrB_INVALID_OBJECT = -104,
  GrB_INDEX_OUT_OF_BOUNDS = -105,
  GrB_EMPTY_OBJECT = -106,
  GxB_JIT_ERROR = -7001,
  GxB_GPU_ERROR = -7002,
  GxB_OUTPUT_IS_READONLY = -7003
} GrB_Info;

/* In non-blocking mode an operation may wait until its result is read. */
typedef enum { GrB_NONBLOCKING = 0, GrB_BLOCKING = 1 } GrB_Mode;

/* How far GrB_wait goes. Tessera finishes all work on the object for either. */
typedef enum { GrB_COMPLETE = 0, GrB_MATERIALIZE = 1 } GrB_WaitMode;

/* The fields of a descriptor. */
typedef enum {
  GrB_OUTP = 0,
  GrB_MASK = 1,
  GrB_INP0 = 2,
  GrB_INP1 = 3,
  GxB_AxB_METHOD = 7090,
  GxB_SORT = 7091
} GrB_Desc_Field;

/* Their values. The GxB_AxB_ ones are hints, which the planner does not need. */
typedef enum {
  GrB_DEFAULT = 0,
  GxB_DEFAULT = 0,
  GrB_REPLACE = 1,
  GrB_COMP = 2,
  GrB_TRAN = 3,
  GrB_STRUCTURE = 4,
  GrB_COMP_STRUCTURE = 6,
  GxB_AxB_GUSTAVSON = 7081,
  GxB_AxB_DOT = 7083,
  GxB_AxB_HASH = 7084,
  GxB_AxB_SAXPY = 7085
} GrB_Desc_Value;

/* The built-in types, by number. */
typedef enum {
  GrB_UDT_CODE = 0,
  GrB_BOOL_CODE = 1,
  GrB_INT8_CODE = 2,
  GrB_UINT8_CODE = 3,
  GrB_INT16_CODE = 4,
  GrB_UINT16_CODE = 5,
  GrB_INT32_CODE = 6,
  GrB_UINT32_CODE = 7,
  GrB_INT64_CODE = 8,
  GrB_UINT64_CODE = 9,
  GrB_FP32_CODE = 10,
  GrB_FP64_CODE = 11,
  GxB_FC32_CODE = 7070,
  GxB_FC64_CODE = 7071
} GrB_Type_Code;

/* Values of GrB_STORAGE_ORIENTATION_HINT. */
typedef enum { GrB_ROWMAJOR = 0, GrB_COLMAJOR = 1, GrB_BOTH = 2, GrB_UNKNOWN = 3 } GrB_Orientation;

/* The forms of the arrays in an import or an export. */
typedef enum { GrB_CSR_FORMAT = 0, GrB_CSC_FORMAT = 1, GrB_COO_FORMAT = 2 } GrB_Format;

/* Values of GxB_FORMAT. */
typedef enum { GxB_NO_FORMAT = -1, GxB_BY_ROW = 0, GxB_BY_COL = 1 } GxB_Format_Value;

/* The fields of GrB_get and GrB_set; properties.h says which applies where. */
typedef enum {
  GrB_OUTP_FIELD = 0,
  GrB_MASK_FIELD = 1,
  GrB_INP0_FIELD = 2,
  GrB_INP1_FIELD = 3,
  GrB_NAME = 10,
  GrB_LIBRARY_VER_MAJOR = 11,
  GrB_LIBRARY_VER_MINOR = 12,
  GrB_LIBRARY_VER_PATCH = 13,
  GrB_API_VER_MAJOR = 14,
  GrB_API_VER_MINOR = 15,
  GrB_API_VER_PATCH = 16,
  GrB_BLOCKING_MODE = 17,
  GrB_STORAGE_ORIENTATION_HINT = 100,
  GrB_EL_TYPE_CODE = 102,
  GrB_INP0_TYPE_CODE = 103,
  GrB_INP1_TYPE_CODE = 104,
  GrB_OUTP_TYPE_CODE = 105,
  GrB_EL_TYPE_STRING = 106,
  GrB_INP0_TYPE_STRING = 107,
  GrB_INP1_TYPE_STRING = 108,
  GrB_OUTP_TYPE_STRING = 109,
  GrB_SIZE = 110,
  GxB_FORMAT = 7002,
  GxB_MODE = 7003,
  GxB_LIBRARY_NAME = 7004,
  GxB_LIBRARY_VERSION = 7005,
  GxB_BURBLE = 7019,
  GxB_PRINTF = 7020,
  GxB_SPARSITY_STATUS = 7034,
  GxB_SPARSITY_CONTROL = 7036,
  GxB_JIT_C_NAME = 7041,
  GxB_ISO = 7079,
  GxB_GLOBAL_NTHREADS = 7086
} GxB_Option_Field;

#define GxB_NTHREADS 7086

#endif
