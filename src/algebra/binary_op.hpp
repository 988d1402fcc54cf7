#pragma once

#include <optional>

#include "GraphBLAS.h"
#include "algebra/type.hpp"
#include "algebra/value.hpp"
#include "runtime/index.hpp"

namespace tessera {

enum class Opcode : uint8_t {
  // These can be the operator of a monoid.
  any,
  plus,
  times,
  min,
  max,
  lor,
  land,
  lxor,
  bor,
  band,
  bxor,
  bxnor,

  // The result is a bool. On bools, eq makes a monoid too.
  eq,
  ne,
  gt,
  lt,
  ge,
  le,

  first,
  second,
  pair,
  minus,
  rminus,
  div,
  rdiv,
  iseq,
  isne,
  isgt,
  islt,
  isge,
  isle,

  // Those of math_loops.hpp.
  pow,
  atan2,
  hypot,
  fmod,
  remainder,
  copysign,
  ldexp,
  cmplx,
  bget,
  bset,
  bclr,
  bshift,

  // Positional. From the lowest, the bits of the distance from firsti say: add one, take the
  // column, take the second operand.
  firsti,
  firsti1,
  firstj,
  firstj1,
  secondi,
  secondi1,
  secondj,
  secondj1,

  user,
  user_indexed,
};

// A user's function of two entries and their places, with the value that is bound to it.
struct IndexedFunction {
  GxB_index_binary_function function;
  const void* theta;
};

// z = f(x, y). A plain value, so that an operation does not depend on the handle it came from.
struct BinaryOp {
  Opcode code;
  const Type* z;
  const Type* x;
  const Type* y;
  GxB_binary_function function = nullptr;
  const IndexedFunction* indexed = nullptr;  // in the handle, as such an operator is never deferred
  bool swapped = false;                      // f takes (y, x)
  bool transposed = false;                   // f takes each column before its row
  bool is_called_for_each = false;           // even for entries that are stored as one value
  const Definition* definition = nullptr;
  const void* terminal = nullptr;      // of a user's monoid, in the handle too
  const GB_Loops* compiled = nullptr;  // for what this operation does with it

  bool is_positional() const { return code >= Opcode::firsti && code <= Opcode::secondj1; }
  bool is_user() const { return code >= Opcode::user; }
  bool reads_position() const { return is_positional() || code == Opcode::user_indexed; }
  bool is_closed_on(const Type* type) const { return x == type && y == type && z == type; }
  bool reads_any_value() const { return !is_positional() && code != Opcode::pair; }
  bool reads_x() const {
    return reads_any_value() && code != Opcode::second && code != Opcode::any;
  }
  bool reads_y() const { return reads_any_value() && code != Opcode::first; }
};

constexpr bool is_comparison(Opcode code) {
  return code >= Opcode::eq && code <= Opcode::le;
}

constexpr BinaryOp builtin_op(Opcode code, TypeCode operands) {
  const Type* type = builtin_type(operands);
  if (code == Opcode::bshift) return {code, type, type, type_of<int8_t>()};
  if (code == Opcode::cmplx) {
    const TypeCode result = operands == TypeCode::fp32 ? TypeCode::fc32 : TypeCode::fc64;
    return {code, builtin_type(result), type, type};
  }
  return {code, is_comparison(code) ? type_of<bool>() : type, type, type};
}

// What a positional operator gives: an index of one operand, plus `offset`.
struct Position {
  bool of_second;
  bool is_column;
  Index offset;
};

Position position_of(const BinaryOp& op);

// g(y, x) = f(x, y)
BinaryOp swapped(BinaryOp op);

// The operator that does to transposed operands what `op` does to the originals.
BinaryOp transposed(BinaryOp op);

// Whether x + x = x.
bool is_idempotent(const BinaryOp& op);

// Whether it is the operator of a predefined monoid, or on bools does the same as one.
bool makes_monoid(const BinaryOp& op);

// Of a built-in operator that can make a monoid.
Value identity_of(const BinaryOp& op);

// The value that no further term changes, if there is such a one.
std::optional<Value> terminal_of(const BinaryOp& op);

// The identity is left out: a sum starts from its first term, which keeps -0.0 and NaN.
struct Semiring {
  BinaryOp add;
  BinaryOp multiply;
};

// The semiring over which B' A' is the transpose of A B.
inline Semiring transposed(const Semiring& semiring) {
  return {semiring.add, swapped(transposed(semiring.multiply))};
}

}  // namespace tessera
