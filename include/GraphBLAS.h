/* The GraphBLAS C API, as Tessera implements it. Plain C11, usable from C++.
 *
 * Every function returns a GrB_Info. After a failure, GrB_error on the call's output object names
 * the cause; so does tessera_last_error() from tessera.h, also for calls that have no output.
 *
 * SPDX-License-Identifier: Apache-2.0 */

#ifndef GRAPHBLAS_H
#define GRAPHBLAS_H

/* Programs written for SuiteSparse:GraphBLAS count on these being included. */
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C++" {
#include <math.h>

#include <complex>
}
#else
#include <complex.h>
#include <math.h>

/* GraphBLAS programs call their row indices I. The imaginary unit is still there as _Complex_I. */
#undef I
#endif

/* A program that defines this to be older than C11 does without the polymorphic names. */
#if !defined(__cplusplus) && (!defined(GxB_STDC_VERSION) || GxB_STDC_VERSION >= 201112L)
#define GB_POLYMORPHIC
#endif

#if !defined(GxB_STDC_VERSION) && !defined(GRAPHBLAS_VANILLA)
#if defined(__cplusplus) || !defined(__STDC_VERSION__)
#define GxB_STDC_VERSION 199001L
#else
#define GxB_STDC_VERSION __STDC_VERSION__
#endif
#endif

#include "tessera/abi.h"
#include "tessera/constants.h"
#include "tessera/types.h"

#ifndef GRAPHBLAS_VANILLA
#include "tessera/extension_constants.h"
#endif

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#include "tessera/algebra.h"
#include "tessera/collections.h"
#include "tessera/exchange.h"
#include "tessera/library.h"
#include "tessera/operations.h"
#include "tessera/predefined.h"
#include "tessera/properties.h"

#ifndef GRAPHBLAS_VANILLA
#include "tessera/extensions.h"
#include "tessera/historical.h"
#include "tessera/iterators.h"
#include "tessera/packing.h"

#if TESSERA_ABI >= 10
#include "tessera/containers.h"
#include "tessera/vector_lists.h"

/* It needs the containers. */
#include "tessera/arenas.h"
#elif TESSERA_ABI < 8
#include "tessera/version_7.h"
#endif
#endif

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#ifdef GB_POLYMORPHIC
#include "tessera/polymorphic.h"
#endif

#endif
