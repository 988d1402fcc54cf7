// Inputs that are filled with one value. They may have 2^120 entries, so the model holds only those
// that the operation can reach.

#include "programs/steps.hpp"
#include "programs/write_back.hpp"

namespace programs::steps {
namespace {

// It is freed at the end of the step.
Variable make_full(Writer& writer, Kind kind, Shape shape, const Value& x) {
  const Variable F = writer.new_variable();
  Arguments creation = {Address{F}, writer.handle_of(x.type), shape.nrows};
  Arguments filling = {F, nullptr, nullptr, x, Symbol{"GrB_ALL"}, shape.nrows};
  if (kind == Kind::matrix) {
    creation.emplace_back(shape.ncols);
    filling.insert(filling.end(), {Symbol{"GrB_ALL"}, shape.ncols});
  }
  filling.emplace_back(nullptr);

  writer.call(function_name(kind, "new"), creation);
  writer.call(function_name(kind, "assign", x.type), filling);
  writer.call_afterwards(function_name(kind, "free"), {Address{F}});
  return F;
}

model::Matrix at_entries_of(const model::Matrix& A, const Value& x) {
  model::Matrix F(x.type, A.nrows(), A.ncols());
  for (const model::Entry& a : A.entries()) F.set(a.i, a.j, x);
  return F;
}

void intersect(Writer& writer, const Object& A, const Value& x) {
  const Variable F = make_full(writer, A.kind, A.shape(), x);
  const auto [handle, op] = binary_op(writer, A.type(), x.type, Positional::sometimes);
  const model::Matrix T = ewise_mult(op, *A.value, at_entries_of(*A.value, x));
  operate(writer, function_name(A.kind, "eWiseMult_BinaryOp"), A.kind, T, {handle, A.variable, F},
          {false, false});
}

void multiply(Writer& writer, const Object& A, const Value& x) {
  require(A.kind == Kind::matrix);
  const bool is_transposed = writer.chance(0.5);
  const model::Matrix a = seen(A, is_transposed);
  const Variable F = make_full(writer, Kind::vector, {a.ncols(), 1}, x);

  model::Matrix u(x.type, a.ncols(), 1);
  for (const model::Entry& entry : a.entries()) u.set(entry.j, 0, x);
  const auto [handle, meaning] = semiring(writer, A.type(), x.type);
  operate(writer, "GrB_mxv", Kind::vector, product(meaning, a, u), {handle, A.variable, F},
          {.first = is_transposed});
}

// Only a mask keeps the union small.
void unite_under_mask(Writer& writer, const Object& A, const Value& x) {
  const Variable F = make_full(writer, A.kind, A.shape(), x);
  const auto [handle, op] = binary_op(writer, x.type, A.type(), Positional::sometimes);
  require(can_cast(x.type, op.ztype));

  const Object C = writer.output(A.kind, A.shape(), op.ztype);
  const WriteBack write = write_back(writer, C, op.ztype, {false, false});
  require(write.how.mask && !write.how.complement);

  const model::Matrix T = ewise_add(op, at_entries_of(*write.how.mask, x), *A.value);
  call_operation(writer, function_name(A.kind, "eWiseAdd_BinaryOp"), C, write,
                 {handle, F, A.variable});
  writer.update(C, written(*C.value, write.how, T));
}

// The value decides whether the mask allows everything or nothing.
void use_as_mask(Writer& writer, const Object& A, const Value& x) {
  const Object C = writer.output(A.kind, A.shape(), A.type());
  WriteBack write = write_back(writer, C, A.type(), {false, false});
  require(!write.how.mask && (write.how.structural || !is_user(x.type)));

  write.mask = make_full(writer, A.kind, A.shape(), x);
  write.how.complement = write.how.complement == (write.how.structural || is_true(x));
  const auto [handle, op] = unary_op(writer, A.type());
  require(can_cast(op.ztype, C.type()));

  call_operation(writer, function_name(A.kind, "apply"), C, write, {handle, A.variable});
  writer.update(C, written(*C.value, write.how, model::apply(op, *A.value)));
}

}  // namespace

void use_full_input(Writer& writer) {
  // What the peer gets wrong is judged from the pool, which does not hold such an input.
  require(!writer.options.for_peer);

  const Object A = writer.any(writer.likely_kind());
  const Value x = writer.value(writer.type_like(A.type()));
  writer.random.one_of({intersect, multiply, unite_under_mask, use_as_mask})(writer, A, x);
}

}  // namespace programs::steps
