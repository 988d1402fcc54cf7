// eWiseAdd, eWiseMult, select and transpose.

#include "api/c_values.hpp"
#include "api/call.hpp"
#include "api/guard.hpp"

using namespace tessera;

namespace {

// A descriptor does not transpose a vector.
template <class Handle>
Operand operand(Handle handle, const char* name, bool transpose) {
  return {as_matrix(handle), name, transpose && std::is_same_v<Handle, GrB_Matrix>};
}

const BinaryOp& operator_of(GrB_BinaryOp op, Coverage /*coverage*/) {
  return checked(op, "the operator").op;
}

const BinaryOp& operator_of(GrB_Monoid monoid, Coverage /*coverage*/) {
  return checked(monoid, "the monoid").op;
}

const BinaryOp& operator_of(GrB_Semiring handle, Coverage coverage) {
  const Semiring& semiring = checked(handle, "the semiring").semiring;
  return coverage == Coverage::either ? semiring.add : semiring.multiply;
}

void submit_combine(Call& call, const BinaryOp& op, Coverage coverage, const Operand& A,
                    const Operand& B) {
  check_operands(op, A, B);
  if (coverage == Coverage::either) {
    for (const Operand* alone : {&A, &B})
      check_cast(alone->type(), op.z, alone->name, "the operator's result");
  }
  if (A.shape() != B.shape()) fail_on_shapes(A.name, A.shape(), B.name, B.shape());

  call.submit(Combine{op, coverage}, {op.z, A.shape()}, A, &B);
}

template <class Handle, class Op>
GrB_Info elementwise(const char* function, Coverage coverage, Handle C, Handle M,
                     GrB_BinaryOp accum, Op op, Handle A, Handle B, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(as_matrix(C), as_matrix(M), accum, desc);
    const Operand first = operand(A, "A", call.descriptor().transpose_first);
    const Operand second = operand(B, "B", call.descriptor().transpose_second);
    submit_combine(call, operator_of(op, coverage), coverage, first, second);
  });
}

Value scalar_for(const IndexOp& op, ValuesIn y) {
  require(y.data, "the scalar");
  return {op.y, y.data, y.type_for(op.y, "the operator's scalar")};
}

Value scalar_for(const IndexOp& op, GrB_Scalar y) {
  const Value value = value_of(y, "the scalar");
  check_cast(value.type(), op.y, "the scalar", "the operator's scalar");
  return value.as(op.y);
}

template <class Handle, class Scalar>
GrB_Info select(const char* function, Handle C, Handle M, GrB_BinaryOp accum,
                GrB_IndexUnaryOp handle, Handle A, Scalar y, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(as_matrix(C), as_matrix(M), accum, desc);
    const Operand input = operand(A, "the input", call.descriptor().transpose_first);

    const IndexOp& op = checked(handle, "the operator").op;
    if (op.x != nullptr) check_cast(input.type(), op.x, input.name, "the operator's operand");
    check_cast(op.z, type_of<bool>(), "the operator's result", "a test");

    call.submit(Select{op, scalar_for(op, y)}, {input.type(), input.shape()}, input);
  });
}

GrB_Scalar scalar_in(GrB_Scalar y) {
  return y;
}

template <class T>
ValuesIn scalar_in(const T& y) {
  return value_in(y);
}

}  // namespace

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
#undef DEFINE

#define DEFINE(prefix, T, ctype)                                                      \
  GrB_Info prefix##_Vector_select_##T(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, \
                                      GrB_IndexUnaryOp op, GrB_Vector u, ctype y,     \
                                      GrB_Descriptor desc) {                          \
    return select(__func__, w, m, accum, op, u, scalar_in(y), desc);                  \
  }                                                                                   \
  GrB_Info prefix##_Matrix_select_##T(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, \
                                      GrB_IndexUnaryOp op, GrB_Matrix A, ctype y,     \
                                      GrB_Descriptor desc) {                          \
    return select(__func__, C, M, accum, op, A, scalar_in(y), desc);                  \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, const void*)
DEFINE(GrB, Scalar, GrB_Scalar)
#undef DEFINE

GrB_Info GrB_transpose(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                       GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Call call(C, M, accum, desc);
    const Operand input(A, "A", !call.descriptor().transpose_first);
    call.submit(Copy{}, {input.type(), input.shape()}, input);
  });
}
