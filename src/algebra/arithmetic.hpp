#pragma once

// What each built-in binary operator does to one pair of values. The templates are static, so that
// the kernels of each instruction set can have their own.

#include <cmath>
#include <concepts>
#include <limits>

#include "algebra/binary_op.hpp"

namespace tessera::arithmetic {

template <class T>
concept Integer = std::integral<T> && !std::same_as<T, bool>;

// Integers wrap, so they are combined as unsigned numbers that are too wide to be promoted.
template <Integer T>
static auto wrapping(T x) {
  return static_cast<std::make_unsigned_t<decltype(x + 0)>>(x);
}

template <class T>
static T plus(T x, T y) {
  if constexpr (Integer<T>)
    return static_cast<T>(wrapping(x) + wrapping(y));
  else
    return static_cast<T>(x + y);
}

template <class T>
static T minus(T x, T y) {
  if constexpr (Integer<T>)
    return static_cast<T>(wrapping(x) - wrapping(y));
  else
    return static_cast<T>(x - y);
}

template <class T>
static T times(T x, T y) {
  if constexpr (std::same_as<T, bool>)
    return x && y;
  else if constexpr (Integer<T>)
    return static_cast<T>(wrapping(x) * wrapping(y));
  else
    return x * y;
}

template <class T>
static T divide(T x, T y) {
  if constexpr (std::same_as<T, bool>) {
    return x;
  } else if constexpr (Integer<T>) {
    constexpr T highest = std::numeric_limits<T>::max();
    constexpr T lowest = std::numeric_limits<T>::min();
    if (y == 0) return x == 0 ? T{0} : (x > 0 ? highest : lowest);
    if (std::is_signed_v<T> && y == static_cast<T>(-1)) return minus<T>(0, x);
    return static_cast<T>(x / y);
  } else {
    return x / y;
  }
}

// `x != x` is the test for NaN, which min and max ignore.
template <class T>
static T min(T x, T y) {
  return ((y < x) | (x != x)) ? y : x;  // NOLINT(misc-redundant-expression)
}

template <class T>
static T max(T x, T y) {
  return ((y > x) | (x != x)) ? y : x;  // NOLINT(misc-redundant-expression)
}

template <Opcode op, class T>
constexpr bool is_defined() {
  using enum Opcode;
  if (op >= bor && op <= bxnor) return Integer<T>;

  const bool needs_order = (op >= min && op <= lxor) || (op >= gt && op <= le) || op >= isgt;
  return !(needs_order && Complex<T>);
}

template <Opcode op, class T>
static bool test(T x, T y) {
  using enum Opcode;
  if constexpr (op == eq || op == iseq)
    return x == y;
  else if constexpr (op == ne || op == isne)
    return x != y;
  else if constexpr (op == gt || op == isgt)
    return x > y;
  else if constexpr (op == lt || op == islt)
    return x < y;
  else if constexpr (op == ge || op == isge)
    return x >= y;
  else if constexpr (op == le || op == isle)
    return x <= y;
  else if constexpr (op == lor)
    return x != 0 || y != 0;
  else if constexpr (op == land)
    return x != 0 && y != 0;
  else
    return (x != 0) != (y != 0);
}

template <Opcode op, class T>
static auto apply(T x, T y) {
  if constexpr (op == Opcode::first)
    return x;
  else if constexpr (op == Opcode::second || op == Opcode::any)
    return y;
  else if constexpr (op == Opcode::pair)
    return T(1);
  else if constexpr (op == Opcode::plus)
    return plus(x, y);
  else if constexpr (op == Opcode::minus)
    return minus(x, y);
  else if constexpr (op == Opcode::rminus)
    return minus(y, x);
  else if constexpr (op == Opcode::times)
    return times(x, y);
  else if constexpr (op == Opcode::div)
    return divide(x, y);
  else if constexpr (op == Opcode::rdiv)
    return divide(y, x);
  else if constexpr (op == Opcode::min)
    return min(x, y);
  else if constexpr (op == Opcode::max)
    return max(x, y);
  else if constexpr (op == Opcode::bor)
    return static_cast<T>(x | y);
  else if constexpr (op == Opcode::band)
    return static_cast<T>(x & y);
  else if constexpr (op == Opcode::bxor)
    return static_cast<T>(x ^ y);
  else if constexpr (op == Opcode::bxnor)
    return static_cast<T>(~(x ^ y));
  else if constexpr (is_comparison(op))
    return test<op>(x, y);
  else
    return T(test<op>(x, y) ? 1 : 0);
}

}  // namespace tessera::arithmetic
