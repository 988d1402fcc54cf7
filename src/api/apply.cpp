// apply and select.

#include "api/call.hpp"
#include "api/guard.hpp"
#include "api/scalar_argument.hpp"
#include "kernels/block/unary.hpp"

using namespace tessera;

namespace {

BoundIndexOp as_index_op(const UnaryOp& op) {
  using enum UnaryOpcode;
  const IndexOpcode code = op.code >= positionj ? IndexOpcode::colindex : IndexOpcode::rowindex;
  const bool adds_one = op.code == positioni1 || op.code == positionj1;
  return {builtin_index_op(code, op.z->code), Value::of(adds_one).as(op.z)};
}

template <class Handle>
GrB_Info apply_unary(const char* function, Handle C, Handle M, GrB_BinaryOp accum,
                     GrB_UnaryOp handle, Handle A, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    const Operand input(A, "the input", call.descriptor().transpose_first);
    const UnaryOp& op = checked(handle, "the operator").op;
    if (op.reads_x()) check_cast(input.type(), op.x, input.name, "the operator's operand");

    const Call::Result result{op.z, input.shape()};
    if (op.is_positional()) return call.submit(ApplyIndexed{as_index_op(op)}, result, &input);
    call.submit(Apply{op}, result, &input);
  });
}

enum class Side { first, second };

// The scalar becomes a matrix that has it everywhere, which takes no room.
void submit_bound(Call& call, const BinaryOp& op, Side side, const ScalarArgument& scalar,
                  const Operand& input) {
  const bool is_first = side == Side::first;
  const bool is_read = is_first ? op.reads_x() : op.reads_y();
  if (!is_read) scalar.require_value();

  const char* user = is_first ? "the operator's first operand" : "the operator's second operand";
  const Value value = is_read ? scalar.as(is_first ? op.x : op.y, user) : Value::of(true);

  Collection everywhere(value.type(), input.shape(), call.output().by_column());
  everywhere.store(filled(everywhere.stored_shape(), value));

  const Operand bound(everywhere, "the scalar", false);
  const Operand& A = is_first ? bound : input;
  const Operand& B = is_first ? input : bound;
  check_operands(op, A, B);
  call.submit(Combine{op, Coverage::both}, {op.z, input.shape()}, &A, &B);
}

template <class Handle>
GrB_Info apply_bound(const char* function, Side side, Handle C, Handle M, GrB_BinaryOp accum,
                     GrB_BinaryOp op, const ScalarArgument& scalar, Handle A, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    const Descriptor& how = call.descriptor();
    const Operand input(A, "the input",
                        side == Side::first ? how.transpose_second : how.transpose_first);
    submit_bound(call, checked(op, "the operator").op, side, scalar, input);
  });
}

enum class Use { apply, select };

// SuiteSparse's GrB_DIAGINDEX is j - (i + y). The one that is transposed is its GxB_FLIPDIAGINDEX.
bool subtracts_scalar(const IndexOp& op) {
  return op.code == IndexOpcode::diagindex && (op.transposed || imitates_suitesparse());
}

Value negated(const Value& x) {
  Value z(x.type());
  map(builtin_unary_op(UnaryOpcode::ainv, x.type()->code), z.data(), x.data(), 1);
  return z;
}

void submit_indexed(Call& call, Use use, const IndexOp& op, const Operand& input,
                    const ScalarArgument& y) {
  if (op.x != nullptr) check_cast(input.type(), op.x, input.name, "the operator's operand");
  if (use == Use::select) check_cast(op.z, type_of<bool>(), "the operator's result", "a test");

  BoundIndexOp bound{op, y.as(op.y, "the operator's scalar")};
  if (subtracts_scalar(op)) bound.scalar = negated(bound.scalar);

  if (use == Use::select) {
    call.submit(Select{std::move(bound)}, {input.type(), input.shape()}, &input);
  } else {
    call.submit(ApplyIndexed{std::move(bound)}, {op.z, input.shape()}, &input);
  }
}

template <class Handle>
GrB_Info indexed(const char* function, Use use, Handle C, Handle M, GrB_BinaryOp accum,
                 GrB_IndexUnaryOp op, Handle A, const ScalarArgument& y, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    const Operand input(A, "the input", call.descriptor().transpose_first);
    submit_indexed(call, use, checked(op, "the operator").op, input, y);
  });
}

// A comparison is made in the type of the input.
IndexOp as_index_op(const GB_SelectOp_opaque& op, const Type* input) {
  if (op.code < IndexOpcode::valueeq) return builtin_index_op(op.code, TypeCode::int64);

  const TypeCode last = op.code <= IndexOpcode::valuene ? TypeCode::fc64 : TypeCode::fp64;
  if (input->code > last) fail(GrB_DOMAIN_MISMATCH, "the operator cannot compare %s", input->name);
  return builtin_index_op(op.code, input->code);
}

// A user's GxB_SelectOp runs as an index operator, whose scalar is the address of this.
struct UserSelect {
  const GB_SelectOp_opaque& op;
  const void* thunk;

  static void test(void* z, const void* x, Index i, Index j, const void* y) {
    const UserSelect* select = nullptr;
    std::memcpy(static_cast<void*>(&select), y, sizeof(uintptr_t));
    *static_cast<bool*>(z) = select->op.function(i, j, x, select->thunk);
  }
};

void submit_user_select(Call& call, const GB_SelectOp_opaque& op, const Operand& input,
                        GrB_Scalar thunk) {
  if (op.thunk == nullptr && thunk != nullptr)
    fail(GrB_DOMAIN_MISMATCH, "the operator takes no thunk");

  std::optional<Value> given;
  if (op.thunk != nullptr) given = value_of(thunk, "the thunk");
  if (given && given->type() != op.thunk) {
    fail(GrB_DOMAIN_MISMATCH, "the thunk is %s, but the operator takes %s", given->type()->name,
         op.thunk->name);
  }

  const UserSelect select{op, given ? given->data() : nullptr};
  const uint64_t address = reinterpret_cast<uintptr_t>(&select);
  const IndexOp test{IndexOpcode::user, type_of<bool>(), op.x != nullptr ? op.x : input.type(),
                     type_of<uint64_t>(), UserSelect::test};
  submit_indexed(call, Use::select, test, input, address);
}

template <class Handle>
GrB_Info select_by_thunk(const char* function, Handle C, Handle M, GrB_BinaryOp accum,
                         GxB_SelectOp handle, Handle A, GrB_Scalar thunk, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    const Operand input(A, "the input", call.descriptor().transpose_first);
    const GB_SelectOp_opaque& op = checked(handle, "the operator");
    if (op.function != nullptr) return submit_user_select(call, op, input, thunk);

    const int64_t zero = 0;
    const ScalarArgument y = op.reads_thunk && thunk != nullptr ? ScalarArgument(thunk) : zero;
    submit_indexed(call, Use::select, as_index_op(op, input.type()), input, y);
  });
}

}  // namespace

GrB_Info GxB_Vector_select(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GxB_SelectOp op,
                           GrB_Vector u, GrB_Scalar thunk, GrB_Descriptor desc) {
  return select_by_thunk(__func__, w, m, accum, op, u, thunk, desc);
}

GrB_Info GxB_Matrix_select(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GxB_SelectOp op,
                           GrB_Matrix A, GrB_Scalar thunk, GrB_Descriptor desc) {
  return select_by_thunk(__func__, C, M, accum, op, A, thunk, desc);
}

GrB_Info GrB_Vector_apply(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_UnaryOp op,
                          GrB_Vector u, GrB_Descriptor desc) {
  return apply_unary(__func__, w, m, accum, op, u, desc);
}

GrB_Info GrB_Matrix_apply(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_UnaryOp op,
                          GrB_Matrix A, GrB_Descriptor desc) {
  return apply_unary(__func__, C, M, accum, op, A, desc);
}

#define DEFINE_FOR(Kind, name, T, ctype)                                                      \
  GrB_Info name##_apply_BinaryOp1st_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_BinaryOp op,  \
                                        ctype x, Kind A, GrB_Descriptor desc) {               \
    return apply_bound(__func__, Side::first, C, M, accum, op, x, A, desc);                   \
  }                                                                                           \
  GrB_Info name##_apply_BinaryOp2nd_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_BinaryOp op,  \
                                        Kind A, ctype y, GrB_Descriptor desc) {               \
    return apply_bound(__func__, Side::second, C, M, accum, op, y, A, desc);                  \
  }                                                                                           \
  GrB_Info name##_apply_IndexOp_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_IndexUnaryOp op,  \
                                    Kind A, ctype y, GrB_Descriptor desc) {                   \
    return indexed(__func__, Use::apply, C, M, accum, op, A, y, desc);                        \
  }                                                                                           \
  GrB_Info name##_select_##T(Kind C, Kind M, GrB_BinaryOp accum, GrB_IndexUnaryOp op, Kind A, \
                             ctype y, GrB_Descriptor desc) {                                  \
    return indexed(__func__, Use::select, C, M, accum, op, A, y, desc);                       \
  }
#define DEFINE(prefix, T, ctype)                    \
  DEFINE_FOR(GrB_Vector, prefix##_Vector, T, ctype) \
  DEFINE_FOR(GrB_Matrix, prefix##_Matrix, T, ctype)
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, const void*)
DEFINE(GrB, Scalar, GrB_Scalar)
