/* Which interface the headers declare. Part of GraphBLAS.h. */

#ifndef TESSERA_ABI_H
#define TESSERA_ABI_H

/* The major version of libgraphblas.so: 10, 9 or 7. An installation has its own here. */
#ifndef TESSERA_ABI
#define TESSERA_ABI 10
#endif

/* Version 8 gave many constants new numbers. */
#if TESSERA_ABI >= 8
#define GB_NUMBER(in_7, later) later
#else
#define GB_NUMBER(in_7, later) in_7
#endif

/* A program that defines GRAPHBLAS_VANILLA sees none of the GxB_ extensions. */
#ifdef GRAPHBLAS_VANILLA
#define GB_EXTENSION(...)
#else
#define GB_EXTENSION(...) __VA_ARGS__
#endif

#endif
