#include "algebra/binary_op.hpp"

#include <limits>
#include <utility>

namespace tessera {
namespace {

constexpr int one_bit = 1;
constexpr int column_bit = 2;
constexpr int second_bit = 4;

int position_bits(const BinaryOp& op) {
  return static_cast<int>(op.code) - static_cast<int>(Opcode::firsti);
}

Opcode toggled(const BinaryOp& op, int bit) {
  return static_cast<Opcode>(static_cast<int>(Opcode::firsti) + (position_bits(op) ^ bit));
}

template <class T>
T identity(Opcode code) {
  using Limits = std::numeric_limits<T>;
  if (code == Opcode::times || code == Opcode::land) return T(1);
  if (code == Opcode::eq || code == Opcode::iseq) return T(1);

  if constexpr (std::is_floating_point_v<T>) {
    if (code == Opcode::min) return Limits::infinity();
    if (code == Opcode::max) return -Limits::infinity();
  } else if constexpr (std::is_integral_v<T>) {
    if (code == Opcode::min) return Limits::max();
    if (code == Opcode::max) return Limits::min();
    if (code == Opcode::band || code == Opcode::bxnor) return static_cast<T>(-1);
  }
  return T(0);
}

template <class T>
std::optional<T> terminal(Opcode code) {
  using enum Opcode;
  constexpr bool is_bool = std::is_same_v<T, bool>;
  if (code == any) return T(0);

  if constexpr (!Complex<T>) {
    if (code == min) return identity<T>(max);
    if (code == max) return identity<T>(min);
  }
  if constexpr (std::is_integral_v<T>) {
    if (code == times || code == band || (is_bool && code == land)) return T(0);
    if (code == bor || (is_bool && (code == lor || code == plus))) return identity<T>(band);
  }
  return std::nullopt;
}

}  // namespace

Position position_of(const BinaryOp& op) {
  const int bits = position_bits(op);
  return {(bits & second_bit) != 0, (bits & column_bit) != 0, static_cast<Index>(bits & one_bit)};
}

BinaryOp swapped(BinaryOp op) {
  std::swap(op.x, op.y);

  if (op.is_positional()) {
    op.code = toggled(op, second_bit);
  } else if (op.code == Opcode::first) {
    op.code = Opcode::second;
  } else if (op.code == Opcode::second || op.code == Opcode::any) {
    op.code = Opcode::first;
  } else if (op.code > Opcode::eq && op.code != Opcode::pair) {  // the others commute
    op.swapped = !op.swapped;
  }
  return op;
}

BinaryOp transposed(BinaryOp op) {
  if (op.is_positional()) op.code = toggled(op, column_bit);
  op.transposed = !op.transposed;
  return op;
}

bool is_idempotent(const BinaryOp& op) {
  switch (op.code) {
    case Opcode::any:
    case Opcode::min:
    case Opcode::max:
    case Opcode::bor:
    case Opcode::band: return true;
    case Opcode::lor:
    case Opcode::land:
    case Opcode::plus:
    case Opcode::times: return op.z->code == TypeCode::boolean;
    default: return false;
  }
}

bool makes_monoid(const BinaryOp& op) {
  const TypeCode type = op.x->code;
  if (op.code >= Opcode::bor && op.code <= Opcode::bxnor) return true;
  if (op.code <= Opcode::max) return true;

  const bool is_logic = op.code <= Opcode::ne || op.code == Opcode::minus ||
                        op.code == Opcode::rminus || op.code == Opcode::iseq ||
                        op.code == Opcode::isne;
  return is_logic && type == TypeCode::boolean;
}

Value identity_of(const BinaryOp& op) {
  return visit_type(op.z, [&]<class T>(T) { return Value::of(identity<T>(op.code)); });
}

std::optional<Value> terminal_of(const BinaryOp& op) {
  if (op.terminal != nullptr) return Value(op.z, op.terminal, op.z);
  if (op.is_user()) return std::nullopt;

  return visit_type(op.z, [&]<class T>(T) {
    const std::optional<T> value = terminal<T>(op.code);
    return value ? std::optional(Value::of(*value)) : std::nullopt;
  });
}

}  // namespace tessera
