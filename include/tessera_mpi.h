/* Matrices and vectors that are spread over the ranks of an MPI program. Plain C11, usable from
 * C++.
 *
 * A call named tessera_mpi_X does what GrB_X does, with the same types, operators, descriptors and
 * scalars. Unless it is marked as local, every rank must make it, in the same order and with the
 * same arguments, from one thread at a time. It returns the same code on every rank. After a
 * failure all objects are as they were, and tessera_mpi_last_error() names the cause and the rank.
 *
 * SPDX-License-Identifier: Apache-2.0 */

#ifndef TESSERA_MPI_H
#define TESSERA_MPI_H

/* MPI's C++ bindings are gone from its standard, and would need a library of their own. */
#if !defined(OMPI_SKIP_MPICXX) && !defined(MPICH_SKIP_MPICXX)
#define OMPI_SKIP_MPICXX 1
#define MPICH_SKIP_MPICXX 1
#endif
#include <mpi.h>

#include "tessera.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct tessera_mpi_Matrix_opaque* tessera_mpi_Matrix;
typedef struct tessera_mpi_Vector_opaque* tessera_mpi_Vector;

/* Starts on the ranks of a communicator, after MPI_Init and GrB_init. Each setting is read from
 * TESSERA_MPI_<NAME> in the environment of rank 0. Ranks that share cores also share out the
 * threads, unless OMP_NUM_THREADS is set. */
GrB_Info tessera_mpi_init(MPI_Comm communicator);

/* Frees the objects that are left. It comes before GrB_finalize and MPI_Finalize. */
GrB_Info tessera_mpi_finalize(void);

/* Local. The cause of the latest failed call, or "". */
const char* tessera_mpi_last_error(void);

/* Changes a setting; "auto" hands it back. No setting changes a result, floating-point round-off
 * and the choice of ANY aside. The first two can be changed only while there are no objects.
 *
 *   grid_columns   those of the process grid: a divisor of the ranks, at most their square root
 *   relabel        a seed: deal the indices out at random, for balance. Calls still take and give
 *                  the program's own indices.
 *   mxm            2d, 1.5d, sampled: what stays in place is the result, A or the mask
 *   layers         a divisor of the ranks: 2d runs in so many layers, which is its 3D form
 *   stage          a count from 1 up: how many tiles of the inner dimension 2d takes at a time
 *   message_bytes  a size from 1 to 2^30: longer data is sent in several messages */
GrB_Info tessera_mpi_set(const char* name, const char* value);

/* Local. What this rank has done since tessera_mpi_init.
 *
 *   bytes_sent, messages   to other ranks; a broadcast counts once for each of those
 *   agreements             the small reductions by which the ranks learn that none has failed
 *   summa_products, layered_products, stationary_products, sampled_products, fused_products
 *                          products of two matrices that ran in that way
 *   summa_stages           the stages of the first two kinds
 *   sent_masks             products with a vector whose mask was sent to the matrix */
GrB_Info tessera_mpi_counter(const char* name, uint64_t* count);

/* Local. The shape of the process grid. */
GrB_Info tessera_mpi_grid(int* rows, int* columns);

GrB_Info tessera_mpi_Matrix_new(tessera_mpi_Matrix* A, GrB_Type type, GrB_Index nrows,
                                GrB_Index ncols);
GrB_Info tessera_mpi_Vector_new(tessera_mpi_Vector* v, GrB_Type type, GrB_Index size);

/* Local. */
GrB_Info tessera_mpi_Matrix_nrows(GrB_Index* nrows, tessera_mpi_Matrix A);
GrB_Info tessera_mpi_Matrix_ncols(GrB_Index* ncols, tessera_mpi_Matrix A);
GrB_Info tessera_mpi_Vector_size(GrB_Index* size, tessera_mpi_Vector v);

/* Local are free, type, error, and local_nvals, which counts the entries that this rank holds.
 *
 * scatter makes a new object of a plain one that `root` has. The others may pass NULL for that,
 * and all pass its type. */
#define GB_DECLARE(Kind)                                                                    \
  GrB_Info tessera_mpi_##Kind##_dup(tessera_mpi_##Kind* copy, tessera_mpi_##Kind original); \
  GrB_Info tessera_mpi_##Kind##_clear(tessera_mpi_##Kind object);                           \
  GrB_Info tessera_mpi_##Kind##_wait(tessera_mpi_##Kind object, int mode);                  \
  GrB_Info tessera_mpi_##Kind##_nvals(GrB_Index* nvals, tessera_mpi_##Kind object);         \
  GrB_Info tessera_mpi_##Kind##_free(tessera_mpi_##Kind* object);                           \
  GrB_Info tessera_mpi_##Kind##_type(GrB_Type* type, tessera_mpi_##Kind object);            \
  GrB_Info tessera_mpi_##Kind##_error(const char** text, tessera_mpi_##Kind object);        \
  GrB_Info tessera_mpi_##Kind##_local_nvals(GrB_Index* nvals, tessera_mpi_##Kind object);   \
  GrB_Info tessera_mpi_##Kind##_scatter(tessera_mpi_##Kind* object, GrB_Type type,          \
                                        GrB_##Kind whole, int root);
GB_DECLARE(Vector)
GB_DECLARE(Matrix)
#undef GB_DECLARE

/* Makes A(rows, columns), or u(indices), a new plain object on `root`. The others get NULL. */
GrB_Info tessera_mpi_Matrix_gather(GrB_Matrix* C, tessera_mpi_Matrix A, const GrB_Index* rows,
                                   GrB_Index nrows, const GrB_Index* columns, GrB_Index ncols,
                                   int root);
GrB_Info tessera_mpi_Vector_gather(GrB_Vector* w, tessera_mpi_Vector u, const GrB_Index* indices,
                                   GrB_Index n, int root);

/* Makes a new matrix from a Matrix Market file, plain or gzipped, as tessera_read does. Every rank
 * opens it and parses a share. Any other kind of file, a pipe, or text in UTF-16 or UTF-32 gives
 * GrB_NOT_IMPLEMENTED: one rank can read that and scatter it. */
GrB_Info tessera_mpi_read(tessera_mpi_Matrix* A, const char* path);

/*   build           takes any tuples from each rank. `dup` combines them in the order of the ranks.
 *   extractTuples   is local, and gives the entries that this rank holds, in no set order
 *   extractElement  gives the entry to every rank */
#define GB_DECLARE(prefix, T, ctype)                                                             \
  GrB_Info tessera_mpi_Vector_build_##T(tessera_mpi_Vector w, const GrB_Index* indices,          \
                                        const ctype* values, GrB_Index n, GrB_BinaryOp dup);     \
  GrB_Info tessera_mpi_Matrix_build_##T(tessera_mpi_Matrix C, const GrB_Index* rows,             \
                                        const GrB_Index* columns, const ctype* values,           \
                                        GrB_Index n, GrB_BinaryOp dup);                          \
  GrB_Info tessera_mpi_Vector_extractTuples_##T(GrB_Index* indices, ctype* values, GrB_Index* n, \
                                                tessera_mpi_Vector v);                           \
  GrB_Info tessera_mpi_Matrix_extractTuples_##T(                                                 \
      GrB_Index* rows, GrB_Index* columns, ctype* values, GrB_Index* n, tessera_mpi_Matrix A);   \
  GrB_Info tessera_mpi_Vector_extractElement_##T(ctype* x, tessera_mpi_Vector v, GrB_Index i);   \
  GrB_Info tessera_mpi_Matrix_extractElement_##T(ctype* x, tessera_mpi_Matrix A, GrB_Index i,    \
                                                 GrB_Index j);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void)
#undef GB_DECLARE

GrB_Info tessera_mpi_Vector_removeElement(tessera_mpi_Vector w, GrB_Index i);
GrB_Info tessera_mpi_Matrix_removeElement(tessera_mpi_Matrix C, GrB_Index i, GrB_Index j);

/* The products. mxm also is SpMM, if B is dense, and SDDMM, if both are and there is a mask. */
GrB_Info tessera_mpi_mxm(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                         GrB_Semiring semiring, tessera_mpi_Matrix A, tessera_mpi_Matrix B,
                         GrB_Descriptor desc);
GrB_Info tessera_mpi_mxv(tessera_mpi_Vector w, tessera_mpi_Vector m, GrB_BinaryOp accum,
                         GrB_Semiring semiring, tessera_mpi_Matrix A, tessera_mpi_Vector u,
                         GrB_Descriptor desc);
GrB_Info tessera_mpi_vxm(tessera_mpi_Vector w, tessera_mpi_Vector m, GrB_BinaryOp accum,
                         GrB_Semiring semiring, tessera_mpi_Vector u, tessera_mpi_Matrix A,
                         GrB_Descriptor desc);

/* FusedMM: C<M> = accum(C, W Z), where W has the entries of X Y' at which S has one. `dot` is the
 * semiring of X Y', and `semiring` that of W Z. Each entry w first becomes weigh(s, w) and then
 * f(w); either may be NULL. S and W never move, and if Y is Z it moves once. The descriptor says
 * how C is written, and a transpose in it gives GrB_INVALID_VALUE. */
GrB_Info tessera_mpi_fusedmm(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                             GrB_Semiring semiring, tessera_mpi_Matrix S, GrB_Semiring dot,
                             tessera_mpi_Matrix X, tessera_mpi_Matrix Y, GrB_BinaryOp weigh,
                             GrB_UnaryOp f, tessera_mpi_Matrix Z, GrB_Descriptor desc);

GrB_Info tessera_mpi_transpose(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                               tessera_mpi_Matrix A, GrB_Descriptor desc);

/* For example tessera_mpi_Matrix_eWiseAdd_BinaryOp, tessera_mpi_Vector_eWiseMult_Semiring. */
#define GB_DECLARE(Kind, Op)                                                                      \
  GrB_Info Kind##_eWiseAdd_##Op(Kind C, Kind M, GrB_BinaryOp accum, GrB_##Op op, Kind A, Kind B,  \
                                GrB_Descriptor desc);                                             \
  GrB_Info Kind##_eWiseMult_##Op(Kind C, Kind M, GrB_BinaryOp accum, GrB_##Op op, Kind A, Kind B, \
                                 GrB_Descriptor desc);
GB_DECLARE(tessera_mpi_Vector, BinaryOp)
GB_DECLARE(tessera_mpi_Vector, Monoid)
GB_DECLARE(tessera_mpi_Vector, Semiring)
GB_DECLARE(tessera_mpi_Matrix, BinaryOp)
GB_DECLARE(tessera_mpi_Matrix, Monoid)
GB_DECLARE(tessera_mpi_Matrix, Semiring)
#undef GB_DECLARE

GrB_Info tessera_mpi_Vector_apply(tessera_mpi_Vector w, tessera_mpi_Vector m, GrB_BinaryOp accum,
                                  GrB_UnaryOp op, tessera_mpi_Vector u, GrB_Descriptor desc);
GrB_Info tessera_mpi_Matrix_apply(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                                  GrB_UnaryOp op, tessera_mpi_Matrix A, GrB_Descriptor desc);

/* For example tessera_mpi_Matrix_select_INT64. A user-defined value goes in a GrB_Scalar. */
#define GB_DECLARE_FOR(Kind, T, ctype)                                                        \
  GrB_Info Kind##_apply_BinaryOp1st_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_BinaryOp op,  \
                                        ctype x, Kind A, GrB_Descriptor desc);                \
  GrB_Info Kind##_apply_BinaryOp2nd_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_BinaryOp op,  \
                                        Kind A, ctype y, GrB_Descriptor desc);                \
  GrB_Info Kind##_apply_IndexOp_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_IndexUnaryOp op,  \
                                    Kind A, ctype y, GrB_Descriptor desc);                    \
  GrB_Info Kind##_select_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_IndexUnaryOp op, Kind A, \
                             ctype y, GrB_Descriptor desc);
#define GB_DECLARE(prefix, T, ctype)           \
  GB_DECLARE_FOR(tessera_mpi_Vector, T, ctype) \
  GB_DECLARE_FOR(tessera_mpi_Matrix, T, ctype)
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, Scalar, GrB_Scalar)
#undef GB_DECLARE
#undef GB_DECLARE_FOR

/* Every rank gives the whole of each list of indices, which may be GrB_ALL or a range. */
GrB_Info tessera_mpi_Vector_assign(tessera_mpi_Vector w, tessera_mpi_Vector m, GrB_BinaryOp accum,
                                   tessera_mpi_Vector u, const GrB_Index* indices, GrB_Index n,
                                   GrB_Descriptor desc);
GrB_Info tessera_mpi_Matrix_assign(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                                   tessera_mpi_Matrix A, const GrB_Index* rows, GrB_Index nrows,
                                   const GrB_Index* columns, GrB_Index ncols, GrB_Descriptor desc);
GrB_Info tessera_mpi_Row_assign(tessera_mpi_Matrix C, tessera_mpi_Vector m, GrB_BinaryOp accum,
                                tessera_mpi_Vector u, GrB_Index i, const GrB_Index* columns,
                                GrB_Index ncols, GrB_Descriptor desc);
GrB_Info tessera_mpi_Col_assign(tessera_mpi_Matrix C, tessera_mpi_Vector m, GrB_BinaryOp accum,
                                tessera_mpi_Vector u, const GrB_Index* rows, GrB_Index nrows,
                                GrB_Index j, GrB_Descriptor desc);

#define GB_DECLARE(prefix, T, ctype)                                                            \
  GrB_Info tessera_mpi_Vector_setElement_##T(tessera_mpi_Vector w, ctype x, GrB_Index i);       \
  GrB_Info tessera_mpi_Matrix_setElement_##T(tessera_mpi_Matrix C, ctype x, GrB_Index i,        \
                                             GrB_Index j);                                      \
  GrB_Info tessera_mpi_Vector_assign_##T(tessera_mpi_Vector w, tessera_mpi_Vector m,            \
                                         GrB_BinaryOp accum, ctype x, const GrB_Index* indices, \
                                         GrB_Index n, GrB_Descriptor desc);                     \
  GrB_Info tessera_mpi_Matrix_assign_##T(tessera_mpi_Matrix C, tessera_mpi_Matrix M,            \
                                         GrB_BinaryOp accum, ctype x, const GrB_Index* rows,    \
                                         GrB_Index nrows, const GrB_Index* columns,             \
                                         GrB_Index ncols, GrB_Descriptor desc);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void*)
GB_DECLARE(GrB, Scalar, GrB_Scalar)
#undef GB_DECLARE

/* A sum of all entries goes to every rank, with the same bits. */
#define GB_DECLARE(prefix, T, ctype)                                                      \
  GrB_Info tessera_mpi_Vector_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid, \
                                         tessera_mpi_Vector u, GrB_Descriptor desc);      \
  GrB_Info tessera_mpi_Matrix_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid, \
                                         tessera_mpi_Matrix A, GrB_Descriptor desc);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void)
#undef GB_DECLARE

#define GB_DECLARE(Op)                                                                            \
  GrB_Info tessera_mpi_Vector_reduce_##Op##_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_##Op op, \
                                                   tessera_mpi_Vector u, GrB_Descriptor desc);    \
  GrB_Info tessera_mpi_Matrix_reduce_##Op##_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_##Op op, \
                                                   tessera_mpi_Matrix A, GrB_Descriptor desc);    \
  GrB_Info tessera_mpi_Matrix_reduce_##Op(tessera_mpi_Vector w, tessera_mpi_Vector m,             \
                                          GrB_BinaryOp accum, GrB_##Op op, tessera_mpi_Matrix A,  \
                                          GrB_Descriptor desc);
GB_DECLARE(Monoid)
GB_DECLARE(BinaryOp)
#undef GB_DECLARE

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
