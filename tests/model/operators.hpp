// Operators, monoids and semirings on the model's values.

#pragma once

#include "model/value.hpp"

namespace model {

using Index = uint64_t;

// The names are the words of the tables in predefined.h.
// clang-format off
enum class Op {
  first, second, any, pair, min, max, plus, minus, rminus, times, div, rdiv,
  iseq, isne, isgt, islt, isge, isle, lor, land, lxor, bor, band, bxor, bxnor,
  eq, ne, gt, lt, ge, le,
  firsti, firsti1, firstj, firstj1, secondi, secondi1, secondj, secondj1,
  user
};

enum class IndexOp {
  tril, triu, diag, offdiag, colle, colgt, rowle, rowgt, rowindex, colindex, diagindex,
  valueeq, valuene, valuegt, valuelt, valuege, valuele
};
// clang-format on

struct Position {
  Index i = 0;
  Index j = 0;
};

struct BinaryOp {
  // A predefined operator on operands of that type.
  BinaryOp(Op op, Type type);

  // A user's operator.
  BinaryOp(Value (*function)(const Value& x, const Value& y), Type ztype, Type xtype, Type ytype);

  // Casts x and y to the operator's types. The positions are where they are stored.
  Value operator()(const Value& x, const Value& y, Position of_x = {}, Position of_y = {}) const;

  bool is_positional() const { return op >= Op::firsti && op <= Op::secondj1; }

  Op op;
  Type ztype;
  Type xtype;
  Type ytype;
  Value (*function)(const Value& x, const Value& y) = nullptr;
};

// The identity of the predefined monoid on that operator.
Value identity(const BinaryOp& add);

struct Semiring {
  Semiring(Op add, Op multiply, Type type);
  Semiring(const BinaryOp& add, const BinaryOp& multiply) : multiply(multiply), add(add) {}

  BinaryOp multiply;
  BinaryOp add;
};

struct IndexUnaryOp {
  // Whether the result for the entry x and the scalar y, cast to a boolean, is true.
  bool keeps(const Value& x, Position at, const Value& y) const;

  IndexOp op;
  Type type;
};

}  // namespace model
