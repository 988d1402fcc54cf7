// Operators, monoids and semirings on the model's values.

#pragma once

#include <vector>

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

enum class Unary { identity, ainv, minv, abs, bnot, lnot, one, user };

enum class IndexOp {
  tril, triu, diag, offdiag, colle, colgt, rowle, rowgt, rowindex, colindex, diagindex,
  valueeq, valuene, valuegt, valuelt, valuege, valuele, user
};
// clang-format on

struct Position {
  Index i = 0;
  Index j = 0;
};

// Results on which correct libraries may differ. An operator that is given one of these notes the
// cases that it meets, so that a test can tell when the model's answer is the only right one.
struct Doubts {
  // It depends on rounding, on the order of a sum, or on which operand ANY, MIN or MAX picks.
  bool open = false;

  // A sum changes if it starts from the identity: its terms are all -0.0, or all NaN.
  bool identity_shows = false;
};

struct UnaryOp {
  // A predefined operator on an operand of that type.
  UnaryOp(Unary op, Type type);

  // A user's operator.
  UnaryOp(Value (*function)(const Value& x), Type ztype, Type xtype);

  Value operator()(const Value& x) const;

  Unary op;
  Type ztype;
  Type xtype;
  Value (*function)(const Value& x) = nullptr;
  Doubts* doubts = nullptr;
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
  Doubts* doubts = nullptr;
};

// The identity of the monoid on that operator. That of a user's operator is 0.
Value identity(const BinaryOp& add);

// Adds up one term or more, from left to right.
Value sum(const BinaryOp& add, const std::vector<Value>& terms);

struct Semiring {
  Semiring(Op add, Op multiply, Type type);
  Semiring(const BinaryOp& add, const BinaryOp& multiply) : multiply(multiply), add(add) {}

  BinaryOp multiply;
  BinaryOp add;
};

struct IndexUnaryOp {
  using Function = Value (*)(const Value& x, Position at, const Value& y);

  // A predefined operator with a scalar of that type.
  IndexUnaryOp(IndexOp op, Type type);

  // A user's operator.
  IndexUnaryOp(Function function, Type ztype, Type xtype, Type ytype);

  // The result for the entry x and the scalar y.
  Value operator()(const Value& x, Position at, const Value& y) const;
  bool keeps(const Value& x, Position at, const Value& y) const;

  bool is_positional() const { return op <= IndexOp::diagindex; }

  IndexOp op;
  Type ztype;
  Type xtype;
  Type type;  // of the scalar
  Function function = nullptr;
};

}  // namespace model
