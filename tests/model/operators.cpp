#include "model/operators.hpp"

#include <cmath>
#include <stdexcept>

#include "model/exactness.hpp"

namespace model {
namespace {

Value from_bits(Type type, uint64_t bits) {
  return whole(type, static_cast<int64_t>(bits));
}

Value plus(const Value& x, const Value& y) {
  if (is_floating(x.type)) return number(x.type, x.number + y.number);
  return from_bits(x.type, x.bits + y.bits);
}

Value minus(const Value& x, const Value& y) {
  if (is_floating(x.type)) return number(x.type, x.number - y.number);
  return from_bits(x.type, x.bits - y.bits);
}

Value times(const Value& x, const Value& y) {
  if (is_complex(x.type)) return number(x.type, x.number * y.number);
  if (is_floating(x.type)) return number(x.type, x.number.real() * y.number.real());
  return from_bits(x.type, x.bits * y.bits);
}

Value divide(const Value& x, const Value& y) {
  const Type type = x.type;
  if (is_complex(type)) return number(type, x.number / y.number);
  if (is_floating(type)) return number(type, x.number.real() / y.number.real());
  if (type == Type::boolean || x.bits == 0) return x;

  if (y.bits == 0) return less(x, y) ? lowest(type) : highest(type);
  if (!is_signed(type)) return from_bits(type, x.bits / y.bits);
  if (y.bits == UINT64_MAX) return from_bits(type, 0 - x.bits);
  return whole(type, static_cast<int64_t>(x.bits) / static_cast<int64_t>(y.bits));
}

bool is_nan(const Value& x) {
  return std::isnan(x.number.real());
}

Value negative(const Value& x) {
  return is_floating(x.type) ? number(x.type, -x.number) : from_bits(x.type, 0 - x.bits);
}

Type magnitude_type(Type type) {
  if (!is_complex(type)) return type;
  return type == Type::fc32 ? Type::fp32 : Type::fp64;
}

Value magnitude(const Value& x) {
  if (is_floating(x.type)) return number(magnitude_type(x.type), std::abs(x.number));
  return less(x, whole(x.type, 0)) ? negative(x) : x;
}

Type result_type(IndexOp op, Type type) {
  return op >= IndexOp::rowindex && op <= IndexOp::diagindex ? type : Type::boolean;
}

}  // namespace

UnaryOp::UnaryOp(Unary op, Type type)
    : op(op), ztype(op == Unary::abs ? magnitude_type(type) : type), xtype(type) {}

UnaryOp::UnaryOp(Value (*function)(const Value&), Type ztype, Type xtype)
    : op(Unary::user), ztype(ztype), xtype(xtype), function(function) {}

Value UnaryOp::operator()(const Value& operand) const {
  const Value x = cast(operand, xtype);
  if (doubts != nullptr && !is_settled(op, x)) doubts->open = true;

  switch (op) {
    case Unary::identity: return x;
    case Unary::ainv: return negative(x);
    case Unary::minv: return divide(whole(xtype, 1), x);
    case Unary::abs: return magnitude(x);
    case Unary::bnot: return from_bits(ztype, ~x.bits);
    case Unary::lnot: return whole(ztype, !is_true(x));
    case Unary::one: return whole(ztype, 1);
    case Unary::user: return cast(function(x), ztype);
  }
  throw std::logic_error("not a unary operator");
}

BinaryOp::BinaryOp(Op op, Type type)
    : op(op),
      ztype(op >= Op::eq && op <= Op::le ? Type::boolean : type),
      xtype(type),
      ytype(type) {}

BinaryOp::BinaryOp(Value (*function)(const Value&, const Value&), Type ztype, Type xtype,
                   Type ytype)
    : op(Op::user), ztype(ztype), xtype(xtype), ytype(ytype), function(function) {}

Value BinaryOp::operator()(const Value& left, const Value& right, Position of_x,
                           Position of_y) const {
  const Value x = cast(left, xtype);
  const Value y = cast(right, ytype);
  if (doubts != nullptr && !is_settled(op, x, y)) doubts->open = true;

  switch (op) {
    case Op::first: return x;
    case Op::second:
    case Op::any: return y;
    case Op::pair: return whole(ztype, 1);
    case Op::min: return is_nan(x) || less(y, x) ? y : x;
    case Op::max: return is_nan(x) || less(x, y) ? y : x;
    case Op::plus: return plus(x, y);
    case Op::minus: return minus(x, y);
    case Op::rminus: return minus(y, x);
    case Op::times: return times(x, y);
    case Op::div: return divide(x, y);
    case Op::rdiv: return divide(y, x);

    case Op::eq:
    case Op::iseq: return whole(ztype, equal(x, y));
    case Op::ne:
    case Op::isne: return whole(ztype, !equal(x, y));
    case Op::gt:
    case Op::isgt: return whole(ztype, less(y, x));
    case Op::lt:
    case Op::islt: return whole(ztype, less(x, y));
    case Op::ge:
    case Op::isge: return whole(ztype, less(y, x) || equal(x, y));
    case Op::le:
    case Op::isle: return whole(ztype, less(x, y) || equal(x, y));

    case Op::lor: return whole(ztype, is_true(x) || is_true(y));
    case Op::land: return whole(ztype, is_true(x) && is_true(y));
    case Op::lxor: return whole(ztype, is_true(x) != is_true(y));
    case Op::bor: return from_bits(ztype, x.bits | y.bits);
    case Op::band: return from_bits(ztype, x.bits & y.bits);
    case Op::bxor: return from_bits(ztype, x.bits ^ y.bits);
    case Op::bxnor: return from_bits(ztype, ~(x.bits ^ y.bits));

    case Op::firsti: return from_bits(ztype, of_x.i);
    case Op::firsti1: return from_bits(ztype, of_x.i + 1);
    case Op::firstj: return from_bits(ztype, of_x.j);
    case Op::firstj1: return from_bits(ztype, of_x.j + 1);
    case Op::secondi: return from_bits(ztype, of_y.i);
    case Op::secondi1: return from_bits(ztype, of_y.i + 1);
    case Op::secondj: return from_bits(ztype, of_y.j);
    case Op::secondj1: return from_bits(ztype, of_y.j + 1);

    case Op::user: return cast(function(x, y), ztype);
  }
  throw std::logic_error("not an operator");
}

Value identity(const BinaryOp& add) {
  switch (add.op) {
    case Op::user:
    case Op::plus:
    case Op::any:
    case Op::lor:
    case Op::lxor:
    case Op::bor:
    case Op::bxor: return whole(add.ztype, 0);
    case Op::times:
    case Op::land:
    case Op::eq: return whole(add.ztype, 1);
    case Op::band:
    case Op::bxnor: return whole(add.ztype, -1);
    case Op::min: return highest(add.ztype);
    case Op::max: return lowest(add.ztype);
    default: throw std::logic_error("not a monoid");
  }
}

Value sum(const BinaryOp& add, const std::vector<Value>& terms) {
  Value total = cast(terms.at(0), add.ztype);
  for (size_t k = 1; k < terms.size(); ++k) total = add(total, terms[k]);
  if (add.doubts == nullptr) return total;

  if (!is_settled_in_any_order(add, terms)) add.doubts->open = true;
  if (is_floating(add.ztype) &&
      !identical(BinaryOp(add.op, add.ztype)(identity(add), total), total)) {
    add.doubts->identity_shows = true;
  }
  return total;
}

Semiring::Semiring(Op add, Op multiply, Type type)
    : multiply(multiply, type), add(add, this->multiply.ztype) {}

IndexUnaryOp::IndexUnaryOp(IndexOp op, Type type)
    : op(op), ztype(result_type(op, type)), xtype(type), type(type) {}

IndexUnaryOp::IndexUnaryOp(Function function, Type ztype, Type xtype, Type ytype)
    : op(IndexOp::user), ztype(ztype), xtype(xtype), type(ytype), function(function) {}

Value IndexUnaryOp::operator()(const Value& x, Position at, const Value& y) const {
  const auto i = static_cast<int64_t>(at.i);
  const auto j = static_cast<int64_t>(at.j);
  const auto s = static_cast<int64_t>(cast(y, type).bits);
  const auto compare = [&](Op comparison) { return BinaryOp(comparison, type)(x, y); };

  switch (op) {
    case IndexOp::tril: return whole(ztype, j - i <= s);
    case IndexOp::triu: return whole(ztype, j - i >= s);
    case IndexOp::diag: return whole(ztype, j - i == s);
    case IndexOp::offdiag: return whole(ztype, j - i != s);
    case IndexOp::colle: return whole(ztype, j <= s);
    case IndexOp::colgt: return whole(ztype, j > s);
    case IndexOp::rowle: return whole(ztype, i <= s);
    case IndexOp::rowgt: return whole(ztype, i > s);
    case IndexOp::rowindex: return from_bits(ztype, at.i + s);
    case IndexOp::colindex: return from_bits(ztype, at.j + s);
    case IndexOp::diagindex: return from_bits(ztype, at.j - at.i + s);
    case IndexOp::valueeq: return compare(Op::eq);
    case IndexOp::valuene: return compare(Op::ne);
    case IndexOp::valuegt: return compare(Op::gt);
    case IndexOp::valuelt: return compare(Op::lt);
    case IndexOp::valuege: return compare(Op::ge);
    case IndexOp::valuele: return compare(Op::le);
    case IndexOp::user: return cast(function(cast(x, xtype), at, cast(y, type)), ztype);
  }
  throw std::logic_error("not an index-unary operator");
}

bool IndexUnaryOp::keeps(const Value& x, Position at, const Value& y) const {
  return is_true((*this)(x, at, y));
}

}  // namespace model
