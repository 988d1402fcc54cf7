/* Versions, limits and enumerations. Part of GraphBLAS.h. */

#ifndef TESSERA_CONSTANTS_H
#define TESSERA_CONSTANTS_H

/* The version of the specification. */
#define GRB_VERSION 2
#define GRB_SUBVERSION 1
#define GxB_SPEC_MAJOR GRB_VERSION
#define GxB_SPEC_MINOR GRB_SUBVERSION
#define GxB_SPEC_SUB 0
#define GxB_SPEC_VERSION GxB_VERSION(GxB_SPEC_MAJOR, GxB_SPEC_MINOR, GxB_SPEC_SUB)
#define GxB_SPEC_DATE "Dec 22, 2023"
#define GxB_SPEC_ABOUT "The GraphBLAS C API Specification, version 2.1, by the GraphBLAS Forum."

/* The version of SuiteSparse:GraphBLAS whose binary interface this library follows. Tessera's own
 * version is in tessera.h. */
#define GxB_SUITESPARSE_GRAPHBLAS
#define GxB_IMPLEMENTATION_NAME "Tessera (SuiteSparse:GraphBLAS-compatible)"
#define GxB_IMPLEMENTATION_DATE "Dec 21, 2026"
#define GxB_IMPLEMENTATION_LICENSE "Apache-2.0"
#define GxB_IMPLEMENTATION_ABOUT                                                      \
  "Tessera is an independent implementation of the GraphBLAS C API, with the binary " \
  "interface of SuiteSparse:GraphBLAS."
#if TESSERA_ABI >= 10
#define GxB_IMPLEMENTATION_MAJOR 10
#define GxB_IMPLEMENTATION_MINOR 4
#define GxB_IMPLEMENTATION_SUB 0
#else
#define GxB_IMPLEMENTATION_MAJOR 9
#define GxB_IMPLEMENTATION_MINOR 4
#define GxB_IMPLEMENTATION_SUB 5
#endif
#define GxB_VERSION(major, minor, sub) (((major)*1000ULL + (minor)) * 1000ULL + (sub))
#define GxB_IMPLEMENTATION \
  GxB_VERSION(GxB_IMPLEMENTATION_MAJOR, GxB_IMPLEMENTATION_MINOR, GxB_IMPLEMENTATION_SUB)

#define GxB_HAVE_COMPLEX_C99
#ifdef __cplusplus
#define GxB_STDC_VERSION 199001L
#else
#define GxB_STDC_VERSION __STDC_VERSION__
#endif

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

/* The length of the library's GxB_BITMAP_SWITCH. */
#define GxB_NBITMAP_SWITCH 8

/* Values of GxB_COMPRESSION. A level may be added: 1 to 9 for LZ4HC, and 1 to 19 for ZSTD. */
#define GxB_COMPRESSION_NONE (-1)
#define GxB_COMPRESSION_DEFAULT 0 /* ZSTD, level 1 */
#define GxB_COMPRESSION_LZ4 1000
#define GxB_COMPRESSION_LZ4HC 2000
#define GxB_COMPRESSION_ZSTD 3000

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
#if TESSERA_ABI >= 10
  GxB_JIT_ERROR = -7001,
  GxB_GPU_ERROR = -7002,
  GxB_OUTPUT_IS_READONLY = -7003
#else
  GxB_JIT_ERROR = -1001
#endif
} GrB_Info;

/* In non-blocking mode an operation may wait until its result is read. The _GPU modes act as the
 * plain ones. */
typedef enum {
  GrB_NONBLOCKING = 0,
  GrB_BLOCKING = 1,
  GxB_BLOCKING_GPU = 7098,
  GxB_NONBLOCKING_GPU = 7099
} GrB_Mode;

/* How far GrB_wait goes. Tessera finishes all work on the object for either. */
typedef enum { GrB_COMPLETE = 0, GrB_MATERIALIZE = 1 } GrB_WaitMode;

/* The fields of a descriptor. */
typedef enum {
  GrB_OUTP = 0,
  GrB_MASK = 1,
  GrB_INP0 = 2,
  GrB_INP1 = 3,
  GxB_AxB_METHOD = 7090,
  GxB_SORT = 7091,
  GxB_COMPRESSION = 7092,
  GxB_IMPORT = 7093,
#if TESSERA_ABI >= 10
  GxB_ROWINDEX_LIST = 7094,
  GxB_COLINDEX_LIST = 7095,
  GxB_VALUE_LIST = 7096,
#endif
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
#if TESSERA_ABI >= 10
  GxB_USE_INDICES = 7060,
  GxB_IS_STRIDE = 7061,
#endif
  GxB_SECURE_IMPORT = 7080,
  GxB_AxB_GUSTAVSON = 7081,
  GxB_AxB_DOT = 7083,
  GxB_AxB_HASH = 7084,
  GxB_AxB_SAXPY = 7085
} GrB_Desc_Value;

#define GxB_FAST_IMPORT 0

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
  GxB_HYPER_SWITCH = 7000,
  GxB_BITMAP_SWITCH = 7001,
  GxB_FORMAT = 7002,
  GxB_MODE = 7003,
  GxB_LIBRARY_NAME = 7004,
  GxB_LIBRARY_VERSION = 7005,
  GxB_LIBRARY_DATE = 7006,
  GxB_LIBRARY_ABOUT = 7007,
  GxB_LIBRARY_URL = 7008,
  GxB_LIBRARY_LICENSE = 7009,
  GxB_LIBRARY_COMPILE_DATE = 7010,
  GxB_LIBRARY_COMPILE_TIME = 7011,
  GxB_API_VERSION = 7012,
  GxB_API_DATE = 7013,
  GxB_API_ABOUT = 7014,
  GxB_API_URL = 7015,
  GxB_COMPILER_VERSION = 7016,
  GxB_COMPILER_NAME = 7017,
  GxB_LIBRARY_OPENMP = 7018,
  GxB_BURBLE = 7019,
  GxB_PRINTF = 7020,
  GxB_FLUSH = 7021,
  GxB_MEMORY_POOL = 7022,
  GxB_PRINT_1BASED = 7023,
  GxB_JIT_C_COMPILER_NAME = 7024,
  GxB_JIT_C_COMPILER_FLAGS = 7025,
  GxB_JIT_C_LINKER_FLAGS = 7026,
  GxB_JIT_C_LIBRARIES = 7027,
  GxB_JIT_C_PREFACE = 7028,
  GxB_JIT_C_CONTROL = 7029,
  GxB_JIT_CACHE_PATH = 7030,
  GxB_JIT_C_CMAKE_LIBS = 7031,
  GxB_JIT_USE_CMAKE = 7032,
  GxB_JIT_ERROR_LOG = 7033,
  GxB_SPARSITY_STATUS = 7034,
  GxB_IS_HYPER = 7035,
  GxB_SPARSITY_CONTROL = 7036,
  GxB_MALLOC_FUNCTION = 7037,
  GxB_CALLOC_FUNCTION = 7038,
  GxB_REALLOC_FUNCTION = 7039,
  GxB_FREE_FUNCTION = 7040,
  GxB_JIT_C_NAME = 7041,
  GxB_JIT_C_DEFINITION = 7042,
  GxB_MONOID_IDENTITY = 7043,
  GxB_MONOID_TERMINAL = 7044,
  GxB_MONOID_OPERATOR = 7045,
  GxB_SEMIRING_MONOID = 7046,
  GxB_SEMIRING_MULTIPLY = 7047,
  GxB_HYPER_HASH = 7048,
  GxB_THETA_TYPE_CODE = 7050,
  GxB_THETA_TYPE_STRING = 7051,
  GxB_THETA = 7052,
  GxB_GLOBAL_NTHREADS = 7086,
  GxB_GLOBAL_CHUNK = 7087,
  GxB_JIT_CUDA_PREFACE = 7100,
#if TESSERA_ABI >= 10
  GxB_ROWINDEX_INTEGER_HINT = 7053,
  GxB_COLINDEX_INTEGER_HINT = 7054,
  GxB_OFFSET_INTEGER_HINT = 7056,
  GxB_ROWINDEX_INTEGER_BITS = 7057,
  GxB_COLINDEX_INTEGER_BITS = 7058,
  GxB_OFFSET_INTEGER_BITS = 7059,
  GxB_WILL_WAIT = 7076,
  GxB_INCLUDE_READONLY_STATISTICS = 7077,
  GxB_IS_READONLY = 7078,
  GxB_ISO = 7079,
  GxB_GLOBAL_GPU_IDS = 7101,
  GxB_GLOBAL_NGPUS = 7102,
  GxB_NGPUS_MAX = 7103,
  GxB_PRINT_FUNCTION = 7104,
  GxB_ARENA_MALLOC = 65536,
  GxB_ARENA_CALLOC = 131072,
  GxB_ARENA_REALLOC = 196608,
  GxB_ARENA_FREE = 262144,
#else
  GxB_GLOBAL_GPU_ID = 7088,
#endif
} GxB_Option_Field;

/* The fields of a GxB_Context, which the library itself also has. */
typedef enum {
  GxB_CONTEXT_NTHREADS = 7086,
  GxB_CONTEXT_CHUNK = 7087,
#if TESSERA_ABI >= 10
  GxB_CONTEXT_GPU_IDS = 7101,
  GxB_CONTEXT_NGPUS = 7102
#else
  GxB_CONTEXT_GPU_ID = 7088
#endif
} GxB_Context_Field;

#define GxB_NTHREADS 7086
#define GxB_CHUNK 7087

#if TESSERA_ABI >= 10
#define GxB_GPU_IDS 7101
#define GxB_NGPUS 7102
#define GxB_USE_VALUES 0
#define GxB_NARENAS 8
#define GxB_ARENA_RMM 1
#define GxB_ARENA_DATA 7105
#define GxB_ARENA_HEADER 7106
#else
#define GxB_GPU_ID 7088
#endif

/* Values of GxB_JIT_C_CONTROL. OFF and PAUSE use no compiled loops, and OFF forgets them. RUN uses
 * those that are loaded, LOAD those in the cache too, and ON, the default, also compiles. */
typedef enum {
  GxB_JIT_OFF = 0,
  GxB_JIT_PAUSE = 1,
  GxB_JIT_RUN = 2,
  GxB_JIT_LOAD = 3,
  GxB_JIT_ON = 4
} GxB_JIT_Control;

/* How much GxB_fprint prints: nothing, a summary, 30 entries or all. _VERBOSE adds digits. */
typedef enum {
  GxB_SILENT = 0,
  GxB_SUMMARY = 1,
  GxB_SHORT = 2,
  GxB_COMPLETE = 3,
  GxB_SHORT_VERBOSE = 4,
  GxB_COMPLETE_VERBOSE = 5
} GxB_Print_Level;

#endif
