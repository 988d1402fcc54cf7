#include "api/call.hpp"
#include "api/guard.hpp"

using namespace tessera;

namespace {

void multiply(Call& call, GrB_Semiring handle, const Operand& A, const Operand& B,
              bool gives_row = false) {
  const Semiring& semiring = checked(handle, "the semiring").semiring;
  check_operands(semiring.multiply, A, B);
  if (A.shape().ncols != B.shape().nrows) fail_on_shapes(A.name, A.shape(), B.name, B.shape());

  call.submit(Multiply{semiring}, {semiring.add.z, {A.shape().nrows, B.shape().ncols}, gives_row},
              A, &B);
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
    Call call(as_matrix(w), as_matrix(m), accum, desc);
    const Operand left(A, "A", call.descriptor().transpose_first);
    multiply(call, semiring, left, {as_matrix(u), "u", false});
  });
}

GrB_Info GrB_vxm(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Semiring semiring,
                 GrB_Vector u, GrB_Matrix A, GrB_Descriptor desc) {
  return guarded(__func__, w, [&] {
    Call call(as_matrix(w), as_matrix(m), accum, desc);
    const Operand row(as_matrix(u), "u", true);
    multiply(call, semiring, row, {A, "A", call.descriptor().transpose_second}, true);
  });
}
