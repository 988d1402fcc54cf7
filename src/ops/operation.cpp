#include "ops/operation.hpp"

#include "ops/product/product.hpp"
#include "ops/select.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

bool is_user(const BinaryOp& op) {
  return op.code == Opcode::user;
}

Mask mask_of(const Operation& operation, const Arguments<View>& arguments) {
  if (!arguments.mask) return {};
  return make_mask(*arguments.mask, operation.structural_mask, operation.complement_mask);
}

Computed compute(const Operation& operation, const Arguments<View>& in, const Mask& mask) {
  const Overloaded cases{
      [&](const Multiply& multiply) {
        return Computed{by_rows(product({multiply.semiring, *in.A, *in.B, mask})), true};
      },
      [&](const Combine& c) {
        return Computed{combine(by_rows(*in.A), by_rows(*in.B), c.op, c.coverage, c.op.z), false};
      },
      [&](const Select& s) {
        return Computed{select(by_rows(*in.A), s.op, s.scalar), false};
      },
      [&](const Copy&) {
        return Computed{by_rows(*in.A), false};
      },
  };
  return std::visit(cases, operation.computation);
}

}  // namespace

const char* Operation::name() const {
  constexpr const char* names[] = {"product", "element-wise operation", "select", "transpose"};
  return names[computation.index()];
}

bool Operation::calls_user_code() const {
  const Overloaded cases{
      [](const Multiply& m) { return is_user(m.semiring.add) || is_user(m.semiring.multiply); },
      [](const Combine& c) { return is_user(c.op); },
      [](const Select& s) { return s.op.code == IndexOpcode::user; },
      [](const Copy&) { return false; },
  };
  return std::visit(cases, computation) || (write_back.accum && is_user(*write_back.accum));
}

bool transpose_operation(Operation& operation) {
  const Overloaded cases{
      [](Multiply& m) { m.semiring = transposed(m.semiring); },
      [](Combine& c) { c.op = transposed(c.op); },
      [](Select& s) { s.op.transposed = !s.op.transposed; },
      [](Copy&) {},
  };
  std::visit(cases, operation.computation);
  return std::holds_alternative<Multiply>(operation.computation);
}

Matrix execute(const Operation& operation, const Arguments<View>& arguments) {
  std::optional<Matrix> old;
  if (arguments.old && arguments.old->matrix.entries() > 0) old = arguments.old->matrix;

  const Mask mask = mask_of(operation, arguments);
  return write_back(operation.write_back, old, mask, compute(operation, arguments, mask));
}

Sum execute_and_reduce(const Operation& product, const Arguments<View>& arguments,
                       const BinaryOp& add) {
  const Semiring& semiring = std::get<Multiply>(product.computation).semiring;
  return reduce_product({semiring, *arguments.A, *arguments.B, mask_of(product, arguments)},
                        product.write_back.type, add);
}

}  // namespace tessera
