/* What a user's C text may count on, as it can with SuiteSparse:GraphBLAS. */

#include <complex.h>
#include <ctype.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#undef I

typedef uint64_t GrB_Index;
typedef float _Complex GxB_FC32_t;
typedef double _Complex GxB_FC64_t;

#define GrB_INDEX_MAX ((GrB_Index)(1ULL << 60) - 1)
#define GxB_CMPLXF(real, imaginary) __builtin_complex((float)(real), (float)(imaginary))
#define GxB_CMPLX(real, imaginary) __builtin_complex((double)(real), (double)(imaginary))

#define GB_EXPORTED __attribute__((visibility("default")))
