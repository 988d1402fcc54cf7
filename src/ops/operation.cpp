#include "ops/operation.hpp"

#include "compiled/loops.hpp"

namespace tessera {
namespace {

// The operators of a computation, as far as anything outside it cares.
struct Operators {
  size_t codes = 0;
  bool has_user_code = false;

  template <class Op>
  Operators& with(const Op& op) {
    codes = codes * 256 + static_cast<size_t>(op.code);
    has_user_code |= op.is_user();
    return *this;
  }
};

Operators operators_of(const Operation& operation) {
  Operators all;
  const Overloaded cases{
      [&](const Multiply& m) { all.with(m.semiring.add).with(m.semiring.multiply); },
      [&](const Combine& c) { all.with(c.op); },
      [&](const Apply& a) { all.with(a.op); },
      [&](const ApplyIndexed& a) { all.with(a.function.op); },
      [&](const Select& s) { all.with(s.test.op); },
      [&](const Kronecker& k) { all.with(k.op); },
      [&](const Reduce& r) { all.with(r.add); },
      [](const auto& /*has_none*/) {},
  };
  std::visit(cases, operation.computation);

  if (operation.write_back.accum) all.with(*operation.write_back.accum);
  return all;
}

// The operator that makes each entry of T, or each of its terms, from a pair; if there is one.
const BinaryOp* pair_operator(const Computation& computation) {
  const Overloaded cases{
      [](const Multiply& m) { return &m.semiring.multiply; },
      [](const Combine& c) {
        return c.coverage == Coverage::both || c.stand_ins ? &c.op : nullptr;
      },
      [](const Kronecker& k) { return &k.op; },
      [](const auto& /*has_none*/) -> const BinaryOp* { return nullptr; },
  };
  return std::visit(cases, computation);
}

}  // namespace

const char* Operation::name() const {
  return std::visit([](const auto& kind) { return kind.name; }, computation);
}

bool Operation::calls_user_code() const {
  return operators_of(*this).has_user_code;
}

void Operation::take_compiled_loops(double entries) {
  const auto take = [=](auto& op) { op.compiled = compiled_loops(op, entries); };
  const Overloaded cases{
      [&](Combine& c) { take(c.op); },
      [&](Apply& a) { take(a.op); },
      [&](ApplyIndexed& a) { take(a.function.op); },
      [&](Select& s) { take(s.test.op); },
      [&](Kronecker& k) { take(k.op); },
      [&](Reduce& r) { r.add.compiled = compiled_sums(r.add, entries); },
      [](auto& /*finds_its_own_or_has_none*/) {},
  };
  std::visit(cases, computation);

  if (write_back.accum) take(*write_back.accum);
}

void Operation::call_for_each_entry() {
  const auto mark = [](auto& op) { op.is_called_for_each = op.is_user(); };
  const Overloaded cases{
      [&](Multiply& m) { mark(m.semiring.multiply); },
      [&](Combine& c) { mark(c.op); },
      [&](Apply& a) { mark(a.op); },
      [&](Kronecker& k) { mark(k.op); },
      [](auto& /*is_so_anyway_or_has_none*/) {},
  };
  std::visit(cases, computation);

  if (write_back.accum) mark(*write_back.accum);
}

bool Operation::reads_values_of_a() const {
  if (const auto* apply = std::get_if<Apply>(&computation)) return apply->op.reads_x();

  const BinaryOp* op = pair_operator(computation);
  return op == nullptr || op->reads_x();
}

bool Operation::reads_values_of_b() const {
  const BinaryOp* op = pair_operator(computation);
  return op == nullptr || op->reads_y();
}

bool Operation::is_elementwise() const {
  return is<Combine>() || is<Apply>() || is<ApplyIndexed>() || is<Select>() || is<Copy>() ||
         is<Fill>();
}

size_t Operation::bytes() const {
  const auto* lists = std::get_if<Extract>(&computation);
  const size_t extracted = lists ? lists->rows.bytes() + lists->columns.bytes() : 0;

  const std::optional<Region>& region = write_back.region;
  return extracted + (region ? region->rows.bytes() + region->columns.bytes() : 0);
}

size_t Operation::signature() const {
  const size_t kind = computation.index() * 256 + static_cast<size_t>(write_back.type->code);
  return operators_of(*this).codes * 65536 + kind;
}

bool transpose_computation(Computation& computation) {
  const Overloaded cases{
      [](Multiply& m) { m.semiring = transposed(m.semiring); },
      [](Combine& c) { c.op = transposed(c.op); },
      [](ApplyIndexed& a) { a.function.op.transposed = !a.function.op.transposed; },
      [](Select& s) { s.test.op.transposed = !s.test.op.transposed; },
      [](Extract& e) { std::swap(e.rows, e.columns); },
      [](Assign& p) { std::swap(p.rows, p.columns); },
      [](Kronecker& k) { k.op = transposed(k.op); },
      [](Reduce& r) { r.gives_row = !r.gives_row; },
      [](ToDiagonal& d) { d.k = -d.k; },
      [](FromDiagonal& d) { d.k = -d.k; },
      [](Reshape& r) { r.by_column = !r.by_column; },
      [](auto& /*has_no_direction*/) {},
  };
  std::visit(cases, computation);
  return std::holds_alternative<Multiply>(computation);
}

}  // namespace tessera
