// eWiseAdd, eWiseMult, apply, select and transpose.

#include "mpi/elementwise.hpp"

#include "mpi/api/guard.hpp"
#include "mpi/api/scalar_argument.hpp"
#include "mpi/operators.hpp"

using namespace tessera::mpi;

namespace {

GrB_BinaryOp operator_for(GrB_BinaryOp op, Coverage /*coverage*/) {
  return op;
}

GrB_BinaryOp operator_for(GrB_Monoid monoid, Coverage /*coverage*/) {
  return operator_of(monoid);
}

GrB_BinaryOp operator_for(GrB_Semiring semiring, Coverage coverage) {
  return coverage == Coverage::either ? operator_of(monoid_of(semiring)) : multiply_of(semiring);
}

template <class Handle, class Op>
GrB_Info combine_two(const char* function, Coverage coverage, Handle C, Handle M,
                     GrB_BinaryOp accum, Op op, Handle A, Handle B, GrB_Descriptor desc) {
  return collectively(function, C, [&] {
    Output output = output_of(C, M, accum, desc);
    Distributed& left = object_of(A, "A");
    Distributed& right = object_of(B, "B");
    combine(output, operator_for(op, coverage), coverage, left, right);
  });
}

template <class Handle>
GrB_Info apply_unary(const char* function, Handle C, Handle M, GrB_BinaryOp accum, GrB_UnaryOp op,
                     Handle A, GrB_Descriptor desc) {
  return collectively(function, C, [&] {
    Output output = output_of(C, M, accum, desc);
    apply(output, op, object_of(A, "the input"));
  });
}

template <class Handle, class T>
GrB_Info with_bound(const char* function, Side side, Handle C, Handle M, GrB_BinaryOp accum,
                    GrB_BinaryOp op, const T& x, Handle A, GrB_Descriptor desc) {
  return collectively(function, C, [&] {
    Output output = output_of(C, M, accum, desc);
    apply_bound(output, op, side, as_scalar(scalar_of(x).get()), object_of(A, "the input"));
  });
}

template <class Handle, class T>
GrB_Info indexed(const char* function, Use use, Handle C, Handle M, GrB_BinaryOp accum,
                 GrB_IndexUnaryOp op, Handle A, const T& y, GrB_Descriptor desc) {
  return collectively(function, C, [&] {
    Output output = output_of(C, M, accum, desc);
    apply_indexed(output, use, op, object_of(A, "the input"), as_scalar(scalar_of(y).get()));
  });
}

}  // namespace

GrB_Info tessera_mpi_transpose(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                               tessera_mpi_Matrix A, GrB_Descriptor desc) {
  return collectively(__func__, C, [&] {
    Output output = output_of(C, M, accum, desc);
    transpose(output, object_of(A, "the input"));
  });
}

GrB_Info tessera_mpi_Vector_apply(tessera_mpi_Vector w, tessera_mpi_Vector m, GrB_BinaryOp accum,
                                  GrB_UnaryOp op, tessera_mpi_Vector u, GrB_Descriptor desc) {
  return apply_unary(__func__, w, m, accum, op, u, desc);
}

GrB_Info tessera_mpi_Matrix_apply(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                                  GrB_UnaryOp op, tessera_mpi_Matrix A, GrB_Descriptor desc) {
  return apply_unary(__func__, C, M, accum, op, A, desc);
}

#define DEFINE(Kind, Op)                                                                          \
  GrB_Info Kind##_eWiseAdd_##Op(Kind C, Kind M, GrB_BinaryOp accum, GrB_##Op op, Kind A, Kind B,  \
                                GrB_Descriptor desc) {                                            \
    return combine_two(__func__, Coverage::either, C, M, accum, op, A, B, desc);                  \
  }                                                                                               \
  GrB_Info Kind##_eWiseMult_##Op(Kind C, Kind M, GrB_BinaryOp accum, GrB_##Op op, Kind A, Kind B, \
                                 GrB_Descriptor desc) {                                           \
    return combine_two(__func__, Coverage::both, C, M, accum, op, A, B, desc);                    \
  }
DEFINE(tessera_mpi_Vector, BinaryOp)
DEFINE(tessera_mpi_Vector, Monoid)
DEFINE(tessera_mpi_Vector, Semiring)
DEFINE(tessera_mpi_Matrix, BinaryOp)
DEFINE(tessera_mpi_Matrix, Monoid)
DEFINE(tessera_mpi_Matrix, Semiring)
#undef DEFINE

#define DEFINE_FOR(Kind, T, ctype)                                                            \
  GrB_Info Kind##_apply_BinaryOp1st_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_BinaryOp op,  \
                                        ctype x, Kind A, GrB_Descriptor desc) {               \
    return with_bound(__func__, Side::first, C, M, accum, op, x, A, desc);                    \
  }                                                                                           \
  GrB_Info Kind##_apply_BinaryOp2nd_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_BinaryOp op,  \
                                        Kind A, ctype y, GrB_Descriptor desc) {               \
    return with_bound(__func__, Side::second, C, M, accum, op, y, A, desc);                   \
  }                                                                                           \
  GrB_Info Kind##_apply_IndexOp_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_IndexUnaryOp op,  \
                                    Kind A, ctype y, GrB_Descriptor desc) {                   \
    return indexed(__func__, Use::apply, C, M, accum, op, A, y, desc);                        \
  }                                                                                           \
  GrB_Info Kind##_select_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_IndexUnaryOp op, Kind A, \
                             ctype y, GrB_Descriptor desc) {                                  \
    return indexed(__func__, Use::select, C, M, accum, op, A, y, desc);                       \
  }
#define DEFINE(prefix, T, ctype)           \
  DEFINE_FOR(tessera_mpi_Vector, T, ctype) \
  DEFINE_FOR(tessera_mpi_Matrix, T, ctype)
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, Scalar, GrB_Scalar)
