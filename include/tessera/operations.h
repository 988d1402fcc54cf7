/* The operations. Part of GraphBLAS.h.
 *
 * Each computes some T and then does C<M> = accum(C, T). The mask M says where C may change, and
 * `accum` combines an old entry with a new one. The descriptor can transpose an input, complement
 * the mask, use its structure alone, or clear C outside it. All three may be NULL. The output may
 * also be an input or the mask. Values of built-in types are cast as needed. */

#ifndef TESSERA_OPERATIONS_H
#define TESSERA_OPERATIONS_H

/* T = A B, T = A u and T = u A over a semiring. */
GrB_Info GrB_mxm(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Semiring semiring,
                 GrB_Matrix A, GrB_Matrix B, GrB_Descriptor desc);
GrB_Info GrB_mxv(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Semiring semiring,
                 GrB_Matrix A, GrB_Vector u, GrB_Descriptor desc);
GrB_Info GrB_vxm(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Semiring semiring,
                 GrB_Vector u, GrB_Matrix A, GrB_Descriptor desc);

/* T has the entries of either input (eWiseAdd) or of both (eWiseMult), with op(a, b) where both
 * have one. Of a semiring, eWiseAdd uses the monoid and eWiseMult the multiply.
 * For example GrB_Matrix_eWiseAdd_BinaryOp, GrB_Vector_eWiseMult_Semiring. */
#define GB_DECLARE(Kind, Op)                                                                      \
  GrB_Info Kind##_eWiseAdd_##Op(Kind C, Kind M, GrB_BinaryOp accum, GrB_##Op op, Kind A, Kind B,  \
                                GrB_Descriptor desc);                                             \
  GrB_Info Kind##_eWiseMult_##Op(Kind C, Kind M, GrB_BinaryOp accum, GrB_##Op op, Kind A, Kind B, \
                                 GrB_Descriptor desc);
GB_DECLARE(GrB_Vector, BinaryOp)
GB_DECLARE(GrB_Vector, Monoid)
GB_DECLARE(GrB_Vector, Semiring)
GB_DECLARE(GrB_Matrix, BinaryOp)
GB_DECLARE(GrB_Matrix, Monoid)
GB_DECLARE(GrB_Matrix, Semiring)
#undef GB_DECLARE

/* T is the Kronecker product, with op(a, b) for each pair of entries. Of a semiring it uses the
 * multiply. */
#define GB_DECLARE(Op)                                                                            \
  GrB_Info GrB_Matrix_kronecker_##Op(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_##Op op, \
                                     GrB_Matrix A, GrB_Matrix B, GrB_Descriptor desc);
GB_DECLARE(BinaryOp)
GB_DECLARE(Monoid)
GB_DECLARE(Semiring)
#undef GB_DECLARE

/* T has op(a) for each entry a of the input. */
GrB_Info GrB_Vector_apply(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_UnaryOp op,
                          GrB_Vector u, GrB_Descriptor desc);
GrB_Info GrB_Matrix_apply(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_UnaryOp op,
                          GrB_Matrix A, GrB_Descriptor desc);

/* The same with a scalar, for each entry a at (i, j). For example GrB_Matrix_apply_IndexOp_INT64.
 *
 *   apply_BinaryOp1st  T has op(x, a); GrB_INP1 transposes the input
 *   apply_BinaryOp2nd  T has op(a, y)
 *   apply_IndexOp      T has op(a, i, j, y)
 *   select             T has a, if op(a, i, j, y) is true */
#define GB_DECLARE_FOR(Kind, name, T, ctype)                                                  \
  GrB_Info name##_apply_BinaryOp1st_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_BinaryOp op,  \
                                        ctype x, Kind A, GrB_Descriptor desc);                \
  GrB_Info name##_apply_BinaryOp2nd_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_BinaryOp op,  \
                                        Kind A, ctype y, GrB_Descriptor desc);                \
  GrB_Info name##_apply_IndexOp_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_IndexUnaryOp op,  \
                                    Kind A, ctype y, GrB_Descriptor desc);                    \
  GrB_Info name##_select_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_IndexUnaryOp op, Kind A, \
                             ctype y, GrB_Descriptor desc);
#define GB_DECLARE(prefix, T, ctype)                    \
  GB_DECLARE_FOR(GrB_Vector, prefix##_Vector, T, ctype) \
  GB_DECLARE_FOR(GrB_Matrix, prefix##_Matrix, T, ctype)
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, const void*)
GB_DECLARE(GrB, Scalar, GrB_Scalar)
#undef GB_DECLARE
#undef GB_DECLARE_FOR

/* As a list of indices: all of them, in order. The length that comes with it is ignored. */
extern const uint64_t* GrB_ALL;

/* T = u(indices), T = A(rows, columns) and T = A(rows, j). The lists may be in any order, and may
 * repeat an index. An index that is too large gives GrB_INDEX_OUT_OF_BOUNDS at once. */
GrB_Info GrB_Vector_extract(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                            const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc);
GrB_Info GrB_Matrix_extract(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                            const GrB_Index* rows, GrB_Index nrows, const GrB_Index* columns,
                            GrB_Index ncols, GrB_Descriptor desc);
GrB_Info GrB_Col_extract(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Matrix A,
                         const GrB_Index* rows, GrB_Index nrows, GrB_Index j, GrB_Descriptor desc);

/* w(indices) = u and C(rows, columns) = A. The mask has the shape of the whole output, and
 * GrB_REPLACE clears all of the output outside it. Of a repeated index the last one counts. */
GrB_Info GrB_Vector_assign(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                           const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc);
GrB_Info GrB_Matrix_assign(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                           const GrB_Index* rows, GrB_Index nrows, const GrB_Index* columns,
                           GrB_Index ncols, GrB_Descriptor desc);

/* C(i, columns) = u and C(rows, j) = u. The mask and GrB_REPLACE apply to that row or column. */
GrB_Info GrB_Row_assign(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u, GrB_Index i,
                        const GrB_Index* columns, GrB_Index ncols, GrB_Descriptor desc);
GrB_Info GrB_Col_assign(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                        const GrB_Index* rows, GrB_Index nrows, GrB_Index j, GrB_Descriptor desc);

/* Assigns x at every listed place. A GrB_Scalar without a value assigns no entries there. */
#define GB_DECLARE(prefix, T, ctype)                                                               \
  GrB_Info prefix##_Vector_assign_##T(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, ctype x,     \
                                      const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc); \
  GrB_Info prefix##_Matrix_assign_##T(                                                             \
      GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, ctype x, const GrB_Index* rows,              \
      GrB_Index nrows, const GrB_Index* columns, GrB_Index ncols, GrB_Descriptor desc);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void*)
GB_DECLARE(GrB, Scalar, GrB_Scalar)
#undef GB_DECLARE

/* *c = accum(*c, t), where t is the sum of all entries, or the monoid's identity if there are none.
 * An input that is still waiting in the queue is summed without being built, where it can be. */
#define GB_DECLARE(prefix, T, ctype)                                                   \
  GrB_Info prefix##_Vector_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid, \
                                      GrB_Vector u, GrB_Descriptor desc);              \
  GrB_Info prefix##_Matrix_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid, \
                                      GrB_Matrix A, GrB_Descriptor desc);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void)
#undef GB_DECLARE

/* The same into a GrB_Scalar, where the sum of no entries is no entry; and into a vector, with the
 * sum of each row. A GrB_BinaryOp must be that of a predefined monoid: any other gives
 * GrB_NOT_IMPLEMENTED. */
#define GB_DECLARE(Op)                                                                         \
  GrB_Info GrB_Vector_reduce_##Op##_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_##Op op,      \
                                           GrB_Vector u, GrB_Descriptor desc);                 \
  GrB_Info GrB_Matrix_reduce_##Op##_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_##Op op,      \
                                           GrB_Matrix A, GrB_Descriptor desc);                 \
  GrB_Info GrB_Matrix_reduce_##Op(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_##Op op, \
                                  GrB_Matrix A, GrB_Descriptor desc);
GB_DECLARE(Monoid)
GB_DECLARE(BinaryOp)
#undef GB_DECLARE

/* T is the transpose of A. */
GrB_Info GrB_transpose(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                       GrB_Descriptor desc);

#endif
