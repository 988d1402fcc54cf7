#pragma once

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
};

// z = f(x, y). A plain value, so that an operation does not depend on the handle it came from.
struct BinaryOp {
  Opcode code;
  const Type* z;
  const Type* x;
  const Type* y;
  GxB_binary_function function = nullptr;
  bool swapped = false;  // f takes (y, x)

  bool is_positional() const { return code >= Opcode::firsti && code <= Opcode::secondj1; }
  bool reads_x() const;
  bool reads_y() const;
};

constexpr bool is_comparison(Opcode code) {
  return code >= Opcode::eq && code <= Opcode::le;
}

constexpr BinaryOp builtin_op(Opcode code, TypeCode operands) {
  const Type* type = builtin_type(operands);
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
