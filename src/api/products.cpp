#include "api/call.hpp"
#include "api/guard.hpp"

using namespace tessera;

namespace {

void multiply(Call& call, GrB_Semiring handle, const Operand& A, const Operand& B,
              bool gives_row = false) {
  const Semiring& semiring = checked(handle, "the semiring").semiring;
  check_operands(semiring.multiply, A, B);
  if (A.shape().ncols != B.shape().nrows) fail_on_shapes(A.name, A.shape(), B.name, B.shape());

  const Call::Result result{semiring.add.z, {A.shape().nrows, B.shape().ncols}, gives_row};
  call.submit(Multiply{semiring}, result, &A, &B);
}

template <class Op>
GrB_Info kronecker(const char* function, GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, Op handle,
                   GrB_Matrix A, GrB_Matrix B, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    const Operand left(A, "A", call.descriptor().transpose_first);
    const Operand right(B, "B", call.descriptor().transpose_second);
    const BinaryOp& op = operator_of(handle, Coverage::both);
    check_operands(op, left, right);

    // A dimension that overflows stops at one that no output has.
    const Shape shape{Shape{left.shape().nrows, right.shape().nrows}.places(),
                      Shape{left.shape().ncols, right.shape().ncols}.places()};
    call.submit(Kronecker{op}, {op.z, shape}, &left, &right);
  });
}

}  // namespace

GrB_Info GrB_mxm(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Semiring semiring,
                 GrB_Matrix A, GrB_Matrix B, GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Call call(C, M, accum, desc);
    const Operand left(A, "A", call.descriptor().transpose_first);
    multiply(call, semiring, left, {B, "B", call.descriptor().transpose_second});
  });
}

GrB_Info GrB_mxv(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Semiring semiring,
                 GrB_Matrix A, GrB_Vector u, GrB_Descriptor desc) {
  return guarded(__func__, w, [&] {
    Call call(w, m, accum, desc);
    const Operand left(A, "A", call.descriptor().transpose_first);
    multiply(call, semiring, left, {u, "u", false});
  });
}

GrB_Info GrB_vxm(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Semiring semiring,
                 GrB_Vector u, GrB_Matrix A, GrB_Descriptor desc) {
  return guarded(__func__, w, [&] {
    Call call(w, m, accum, desc);
    const Operand row = Operand(u, "u", false).flipped();
    multiply(call, semiring, row, {A, "A", call.descriptor().transpose_second}, true);
  });
}

#define DEFINE(Op)                                                                                \
  GrB_Info GrB_Matrix_kronecker_##Op(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_##Op op, \
                                     GrB_Matrix A, GrB_Matrix B, GrB_Descriptor desc) {           \
    return kronecker(__func__, C, M, accum, op, A, B, desc);                                      \
  }
DEFINE(BinaryOp)
DEFINE(Monoid)
DEFINE(Semiring)
