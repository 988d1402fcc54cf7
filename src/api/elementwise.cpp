// eWiseAdd, eWiseMult, eWiseUnion and transpose.

#include "api/call.hpp"
#include "api/guard.hpp"
#include "api/scalar_argument.hpp"

using namespace tessera;

namespace {

void submit_combine(Call& call, const BinaryOp& op, Coverage coverage, const Operand& A,
                    const Operand& B) {
  check_operands(op, A, B);
  if (coverage == Coverage::either) {
    for (const Operand* alone : {&A, &B})
      check_cast(alone->type(), op.z, alone->name, "the operator's result");
  }
  if (A.shape() != B.shape()) fail_on_shapes(A.name, A.shape(), B.name, B.shape());

  call.submit(Combine{op, coverage}, {op.z, A.shape()}, &A, &B);
}

template <class Handle, class Op>
GrB_Info elementwise(const char* function, Coverage coverage, Handle C, Handle M,
                     GrB_BinaryOp accum, Op op, Handle A, Handle B, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    const Operand first(A, "A", call.descriptor().transpose_first);
    const Operand second(B, "B", call.descriptor().transpose_second);
    submit_combine(call, operator_of(op, coverage), coverage, first, second);
  });
}

Value stand_in(const ScalarArgument& scalar, bool is_read, const Type* type, const char* user) {
  if (is_read) return scalar.as(type, user);

  scalar.require_value();
  return Value::of(true);
}

template <class Handle>
GrB_Info unite(const char* function, Handle C, Handle M, GrB_BinaryOp accum, GrB_BinaryOp handle,
               Handle A, GrB_Scalar alpha, Handle B, GrB_Scalar beta, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    const Operand first(A, "A", call.descriptor().transpose_first);
    const Operand second(B, "B", call.descriptor().transpose_second);
    const BinaryOp& op = checked(handle, "the operator").op;

    check_operands(op, first, second);
    if (first.shape() != second.shape()) fail_on_shapes("A", first.shape(), "B", second.shape());

    Combine::StandIns stand_ins{
        stand_in(alpha, op.reads_x(), op.x, "the operator's first operand"),
        stand_in(beta, op.reads_y(), op.y, "the operator's second operand")};
    call.submit(Combine{op, Coverage::either, std::move(stand_ins)}, {op.z, first.shape()}, &first,
                &second);
  });
}

}  // namespace

GrB_Info GxB_Vector_eWiseUnion(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_BinaryOp op,
                               GrB_Vector u, GrB_Scalar alpha, GrB_Vector v, GrB_Scalar beta,
                               GrB_Descriptor desc) {
  return unite(__func__, w, m, accum, op, u, alpha, v, beta, desc);
}

GrB_Info GxB_Matrix_eWiseUnion(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_BinaryOp op,
                               GrB_Matrix A, GrB_Scalar alpha, GrB_Matrix B, GrB_Scalar beta,
                               GrB_Descriptor desc) {
  return unite(__func__, C, M, accum, op, A, alpha, B, beta, desc);
}

#define DEFINE(Kind, Op)                                                                          \
  GrB_Info Kind##_eWiseAdd_##Op(Kind C, Kind M, GrB_BinaryOp accum, GrB_##Op op, Kind A, Kind B,  \
                                GrB_Descriptor desc) {                                            \
    return elementwise(__func__, Coverage::either, C, M, accum, op, A, B, desc);                  \
  }                                                                                               \
  GrB_Info Kind##_eWiseMult_##Op(Kind C, Kind M, GrB_BinaryOp accum, GrB_##Op op, Kind A, Kind B, \
                                 GrB_Descriptor desc) {                                           \
    return elementwise(__func__, Coverage::both, C, M, accum, op, A, B, desc);                    \
  }
DEFINE(GrB_Vector, BinaryOp)
DEFINE(GrB_Vector, Monoid)
DEFINE(GrB_Vector, Semiring)
DEFINE(GrB_Matrix, BinaryOp)
DEFINE(GrB_Matrix, Monoid)
DEFINE(GrB_Matrix, Semiring)

GrB_Info GrB_transpose(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                       GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Call call(C, M, accum, desc);
    const Operand input(A, "A", !call.descriptor().transpose_first);
    call.submit(Copy{}, {input.type(), input.shape()}, &input);
  });
}
