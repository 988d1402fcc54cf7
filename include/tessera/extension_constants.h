/* The constants of SuiteSparse's extensions. Part of GraphBLAS.h. */

#ifndef TESSERA_EXTENSION_CONSTANTS_H
#define TESSERA_EXTENSION_CONSTANTS_H

#define GxB_SPEC_MAJOR GRB_VERSION
#define GxB_SPEC_MINOR GRB_SUBVERSION
#define GxB_SPEC_SUB 0
#define GxB_SPEC_VERSION GxB_VERSION(GxB_SPEC_MAJOR, GxB_SPEC_MINOR, GxB_SPEC_SUB)
#if TESSERA_ABI >= 8
#define GxB_SPEC_DATE "Dec 22, 2023"
#define GxB_SPEC_ABOUT "The GraphBLAS C API Specification, version 2.1, by the GraphBLAS Forum."
#else
#define GxB_SPEC_DATE "Nov 15, 2021"
#define GxB_SPEC_ABOUT "The GraphBLAS C API Specification, version 2.0, by the GraphBLAS Forum."
#endif

/* The version of SuiteSparse:GraphBLAS whose binary interface this library follows. Tessera's own
 * version is in tessera.h. */
#define GxB_SUITESPARSE_GRAPHBLAS
#define GxB_IMPLEMENTATION_NAME "Tessera (SuiteSparse:GraphBLAS-compatible)"
#define GxB_IMPLEMENTATION_DATE "Jan 2, 2027"
#define GxB_IMPLEMENTATION_LICENSE "Apache-2.0"
#define GxB_IMPLEMENTATION_ABOUT                                                      \
  "Tessera is an independent implementation of the GraphBLAS C API, with the binary " \
  "interface of SuiteSparse:GraphBLAS."
#if TESSERA_ABI >= 10
#define GxB_IMPLEMENTATION_MAJOR 10
#define GxB_IMPLEMENTATION_MINOR 5
#define GxB_IMPLEMENTATION_SUB 1
#elif TESSERA_ABI == 9
#define GxB_IMPLEMENTATION_MAJOR 9
#define GxB_IMPLEMENTATION_MINOR 4
#define GxB_IMPLEMENTATION_SUB 5
#else
#define GxB_IMPLEMENTATION_MAJOR 7
#define GxB_IMPLEMENTATION_MINOR 4
#define GxB_IMPLEMENTATION_SUB 0
#endif
#define GxB_VERSION(major, minor, sub) (((major)*1000ULL + (minor)) * 1000ULL + (sub))
#define GxB_IMPLEMENTATION \
  GxB_VERSION(GxB_IMPLEMENTATION_MAJOR, GxB_IMPLEMENTATION_MINOR, GxB_IMPLEMENTATION_SUB)

#define GxB_HAVE_COMPLEX_C99

/* The largest dimension. */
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

#define GxB_FAST_IMPORT 0

/* Values of GxB_FORMAT. */
typedef enum { GxB_NO_FORMAT = -1, GxB_BY_ROW = 0, GxB_BY_COL = 1 } GxB_Format_Value;

typedef GB_Option_Field GxB_Option_Field;

/* The fields of a GxB_Context, which the library itself also has. */
typedef enum {
  GxB_CONTEXT_NTHREADS = GB_NUMBER(5, 7086),
  GxB_CONTEXT_CHUNK = GB_NUMBER(7, 7087),
#if TESSERA_ABI >= 10
  GxB_CONTEXT_GPU_IDS = 7101,
  GxB_CONTEXT_NGPUS = 7102
#else
  GxB_CONTEXT_GPU_ID = 7088
#endif
} GxB_Context_Field;

#define GxB_NTHREADS GB_NUMBER(5, 7086)
#define GxB_CHUNK GB_NUMBER(7, 7087)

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

/* In version 7 a descriptor has a limit on threads too. The rest of these are only read back. */
#if TESSERA_ABI < 8
#define GxB_DESCRIPTOR_NTHREADS GxB_NTHREADS
#define GxB_DESCRIPTOR_CHUNK GxB_CHUNK
#define GxB_GPU_CONTROL 21
#define GxB_GPU_CHUNK 22
#define GxB_GLOBAL_GPU_CONTROL GxB_GPU_CONTROL
#define GxB_GLOBAL_GPU_CHUNK GxB_GPU_CHUNK
#define GxB_DESCRIPTOR_GPU_CONTROL GxB_GPU_CONTROL
#define GxB_DESCRIPTOR_GPU_CHUNK GxB_GPU_CHUNK
#define GxB_GPU_ALWAYS 2001
#define GxB_GPU_NEVER 2002
#define GxB_HYPER GxB_HYPER_SWITCH
#define GxB_COMPRESSION_INTEL 1000000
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
