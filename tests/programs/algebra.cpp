#include "programs/algebra.hpp"

#include <algorithm>

#include "programs/peer_faults.hpp"
#include "programs/user_operators.hpp"

namespace programs {
namespace {

using model::Op;

constexpr double user_share = 0.08;

template <class Items, class Test>
const auto& one_where(Writer& writer, const Items& items, const Test& test) {
  std::vector<const typename Items::value_type*> found;
  for (const auto& item : items) {
    if (test(item.meaning)) found.push_back(&item);
  }
  return *writer.one_of(found);
}

template <class Items, class Test>
auto predefined(Writer& writer, const Items& items, const Test& test) {
  const auto& item = one_where(writer, items, test);
  return Chosen<decltype(item.meaning)>{Symbol{item.name}, item.meaning};
}

template <class Items>
auto named(Writer& writer, const Items& items, const std::vector<std::string>& names) {
  const std::string& name = writer.one_of(names);
  const auto& item = *std::ranges::find(items, name, &Items::value_type::name);
  return Chosen<decltype(item.meaning)>{Symbol{item.name}, item.meaning};
}

bool takes_few(const Writer& writer, Type x, Type y = Type::int64) {
  return writer.options.few_operators && !is_user(x) && !is_user(y);
}

// Calls the kind's `new` method, such as GrB_UnaryOp_new.
Variable make(Writer& writer, const std::string& kind, Arguments arguments) {
  const Variable variable = writer.new_variable();
  arguments.insert(arguments.begin(), Address{variable});
  writer.call(kind + "_new", arguments);
  writer.call_afterwards(kind + "_free", {Address{variable}});
  return variable;
}

Chosen<model::BinaryOp> make(Writer& writer, const UserOperator<model::BinaryOp>& user) {
  const model::BinaryOp& op = user.meaning;
  return {make(writer, "GrB_BinaryOp",
               {user.callback, writer.handle_of(op.ztype), writer.handle_of(op.xtype),
                writer.handle_of(op.ytype)}),
          op};
}

Chosen<model::BinaryOp> make_monoid(Writer& writer, const Chosen<model::BinaryOp>& add) {
  const Variable variable = writer.new_variable();
  const Type type = add.meaning.ztype;
  writer.call((is_complex(type) ? "GxB_Monoid_new_" : "GrB_Monoid_new_") + name_of(type),
              {Address{variable}, add.handle, identity(add.meaning)});
  writer.call_afterwards("GrB_Monoid_free", {Address{variable}});
  return {variable, add.meaning};
}

template <class Meaning>
Chosen<Meaning> watched(Writer& writer, Chosen<Meaning> chosen) {
  chosen.meaning.doubts = &writer.doubts;
  return chosen;
}

// Which term ANY gives may differ from run to run.
bool can_add(const Writer& writer, const model::BinaryOp& add) {
  return add.op != Op::any || !writer.options.rounds;
}

model::BinaryOp predefined_addition(Writer& writer, Type type) {
  const bool is_common = type != Type::boolean && writer.chance(0.5);
  return one_where(writer, support::monoids(),
                   [&](const model::BinaryOp& add) {
                     return add.ztype == type && can_add(writer, add) &&
                            (!is_common || add.op == Op::plus);
                   })
      .meaning;
}

Chosen<model::BinaryOp> named_operator(Writer& writer, const model::BinaryOp& wanted) {
  return predefined(writer, support::binary_ops(), [&](const model::BinaryOp& op) {
    return op.op == wanted.op && op.xtype == wanted.xtype;
  });
}

Chosen<model::BinaryOp> monoid_on(Writer& writer, Type type) {
  const bool has_own = type == Type::uint8 || type == Type::int32 || type == Type::int64;
  if (is_user(type) || (has_own && writer.chance(user_share))) {
    const auto on_type = [&](const model::BinaryOp& add) { return add.ztype == type; };
    return make_monoid(writer, make(writer, one_where(writer, user_additions(), on_type)));
  }

  const model::BinaryOp wanted = predefined_addition(writer, type);
  if (writer.chance(0.1)) return make_monoid(writer, named_operator(writer, wanted));
  return predefined(writer, support::monoids(), [&](const model::BinaryOp& add) {
    return add.op == wanted.op && add.ztype == type;
  });
}

// Those that have kernels of their own, or become one that has.
std::pair<Op, Op> common_semiring(Writer& writer, Type type) {
  using enum Op;
  using Pair = std::pair<Op, Op>;
  if (type == Type::boolean) {
    return writer.random.one_of<Pair>(
        {{lor, land}, {lor, land}, {any, pair}, {lor, first}, {lxor, land}});
  }
  return writer.random.one_of<Pair>({{plus, times},
                                     {plus, times},
                                     {plus, times},
                                     {min, plus},
                                     {plus, pair},
                                     {any, pair},
                                     {plus, first},
                                     {plus, second},
                                     {min, first},
                                     {min, second},
                                     {max, min},
                                     {min, secondi},
                                     {any, secondi}});
}

}  // namespace

Chosen<model::UnaryOp> unary_op(Writer& writer, Type x) {
  if (takes_few(writer, x))
    return watched(writer, named(writer, support::unary_ops(), {"GrB_AINV_INT64"}));

  if (is_user(x) || writer.chance(user_share)) {
    const auto& [op, callback] = one_where(
        writer, user_unary_ops(), [&](const auto& user) { return can_cast(x, user.xtype); });
    return {make(writer, "GrB_UnaryOp",
                 {callback, writer.handle_of(op.ztype), writer.handle_of(op.xtype)}),
            op};
  }

  const Type type = writer.type_like(x);
  return watched(writer, predefined(writer, support::unary_ops(),
                                    [&](const auto& op) { return op.xtype == type; }));
}

Chosen<model::IndexUnaryOp> index_unary_op(Writer& writer, Type x) {
  if (takes_few(writer, x))
    return named(writer, support::index_unary_ops(), {"GrB_TRIL", "GrB_VALUEGT_INT64"});

  if (writer.chance(0.5)) {
    return predefined(writer, support::index_unary_ops(),
                      [](const auto& op) { return op.is_positional(); });
  }

  if (is_user(x) || writer.chance(2 * user_share)) {
    const auto& [op, callback] = one_where(
        writer, user_index_unary_ops(), [&](const auto& user) { return can_cast(x, user.xtype); });
    return {make(writer, "GrB_IndexUnaryOp",
                 {callback, writer.handle_of(op.ztype), writer.handle_of(op.xtype),
                  writer.handle_of(op.type)}),
            op};
  }

  const Type type = writer.type_like(x);
  return predefined(writer, support::index_unary_ops(),
                    [&](const auto& op) { return !op.is_positional() && op.type == type; });
}

Chosen<model::BinaryOp> binary_op(Writer& writer, Type x, Type y, Positional positional) {
  if (takes_few(writer, x, y))
    return watched(writer,
                   named(writer, support::binary_ops(), {"GrB_MINUS_INT64", "GrB_LT_INT32"}));

  if (positional == Positional::sometimes && writer.chance(0.06)) {
    return predefined(writer, support::binary_ops(),
                      [](const auto& op) { return op.is_positional(); });
  }

  if (is_user(x) || is_user(y) || writer.chance(user_share)) {
    return make(writer, one_where(writer, user_binary_ops(), [&](const auto& op) {
                  return can_cast(x, op.xtype) && can_cast(y, op.ytype);
                }));
  }

  const Type type = writer.type_like(writer.chance(0.5) ? x : y);
  const bool is_common = writer.chance(0.6);
  const Op common = writer.random.one_of(
      {Op::plus, Op::plus, Op::minus, Op::times, Op::min, Op::first, Op::second});
  const auto chosen = predefined(writer, support::binary_ops(), [&](const auto& op) {
    return op.xtype == type && !op.is_positional() && (!is_common || op.op == common);
  });
  require(!writer.options.for_peer || !peer_may_differ(chosen.meaning));
  return watched(writer, chosen);
}

Chosen<model::BinaryOp> monoid(Writer& writer, Type x) {
  if (takes_few(writer, x))
    return watched(writer, named(writer, support::monoids(), {"GrB_PLUS_MONOID_INT64"}));
  return watched(writer, monoid_on(writer, writer.type_like(x)));
}

Chosen<model::BinaryOp> operator_of_monoid(Writer& writer, Type x) {
  if (takes_few(writer, x))
    return watched(writer, named(writer, support::binary_ops(), {"GrB_PLUS_INT64"}));
  return watched(writer, named_operator(writer, predefined_addition(writer, writer.type_like(x))));
}

Chosen<model::Semiring> semiring(Writer& writer, Type x, Type y) {
  if (takes_few(writer, x, y)) {
    auto chosen = named(writer, support::semirings(),
                        {"GrB_PLUS_TIMES_SEMIRING_INT64", "GxB_MIN_SECONDI_INT64"});
    chosen.meaning.add.doubts = chosen.meaning.multiply.doubts = &writer.doubts;
    return chosen;
  }

  if (is_user(x) || is_user(y) || writer.chance(0.2)) {
    const auto multiply = binary_op(writer, x, y, Positional::sometimes);
    const auto add = watched(writer, monoid_on(writer, multiply.meaning.ztype));
    return {make(writer, "GrB_Semiring", {add.handle, multiply.handle}),
            {add.meaning, multiply.meaning}};
  }

  const Type type = writer.type_like(x);
  const bool is_common = writer.chance(0.65);
  const std::pair<Op, Op> common = common_semiring(writer, type);
  auto chosen = predefined(writer, support::semirings(), [&](const model::Semiring& s) {
    return s.multiply.xtype == type && can_add(writer, s.add) &&
           (!is_common || common == std::pair(s.add.op, s.multiply.op));
  });
  chosen.meaning.add.doubts = chosen.meaning.multiply.doubts = &writer.doubts;
  return chosen;
}

Chosen<model::BinaryOp> predefined_operator(Writer& writer, const model::BinaryOp& op) {
  return watched(writer, named_operator(writer, op));
}

Chosen<model::Semiring> predefined_semiring(Writer& writer, const model::Semiring& semiring) {
  auto chosen = predefined(writer, support::semirings(), [&](const model::Semiring& s) {
    return s.add.op == semiring.add.op && s.multiply.op == semiring.multiply.op &&
           s.multiply.xtype == semiring.multiply.xtype && can_add(writer, s.add);
  });
  chosen.meaning.add.doubts = chosen.meaning.multiply.doubts = &writer.doubts;
  return chosen;
}

}  // namespace programs
