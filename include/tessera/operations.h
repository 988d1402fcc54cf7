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

/* T has the entries of the input for which op(value, i, j, y) is true. */
#define GB_DECLARE(prefix, T, ctype)                                                  \
  GrB_Info prefix##_Vector_select_##T(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, \
                                      GrB_IndexUnaryOp op, GrB_Vector u, ctype y,     \
                                      GrB_Descriptor desc);                           \
  GrB_Info prefix##_Matrix_select_##T(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, \
                                      GrB_IndexUnaryOp op, GrB_Matrix A, ctype y,     \
                                      GrB_Descriptor desc);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, const void*)
GB_DECLARE(GrB, Scalar, GrB_Scalar)
#undef GB_DECLARE

/* *c = accum(*c, t), where t is the sum of all entries, or the monoid's identity if there are none.
 * A product that is still waiting in the queue is summed without being built. */
#define GB_DECLARE(prefix, T, ctype)                                                   \
  GrB_Info prefix##_Vector_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid, \
                                      GrB_Vector u, GrB_Descriptor desc);              \
  GrB_Info prefix##_Matrix_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid, \
                                      GrB_Matrix A, GrB_Descriptor desc);
GB_FOR_C_TYPES(GB_DECLARE)
GB_DECLARE(GrB, UDT, void)
#undef GB_DECLARE

/* The same into a GrB_Scalar. The sum of no entries is no entry. */
GrB_Info GrB_Vector_reduce_Monoid_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_Monoid monoid,
                                         GrB_Vector u, GrB_Descriptor desc);
GrB_Info GrB_Matrix_reduce_Monoid_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_Monoid monoid,
                                         GrB_Matrix A, GrB_Descriptor desc);

/* T is the transpose of A. */
GrB_Info GrB_transpose(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                       GrB_Descriptor desc);

#endif
