#pragma once

#include "algebra/arithmetic.hpp"
#include "algebra/unary_op.hpp"

namespace tessera {

// z[k] = op(x[k], y[k]). It is static, so that each instruction set can have its own.
template <Opcode op, class T>
static void map_loop(void* z, const void* x, const void* y, size_t n) {
  using Result = decltype(arithmetic::apply<op>(T{}, T{}));
  constexpr bool reads_x = op != Opcode::second && op != Opcode::any && op != Opcode::pair;
  constexpr bool reads_y = op != Opcode::first && op != Opcode::pair;

  for (size_t k = 0; k < n; ++k) {
    const T left = reads_x ? static_cast<const T*>(x)[k] : T{};
    const T right = reads_y ? static_cast<const T*>(y)[k] : T{};
    static_cast<Result*>(z)[k] = arithmetic::apply<op>(left, right);
  }
}

template <class T>
static T negative(T x) {
  if constexpr (std::is_integral_v<T>) {
    return arithmetic::minus<T>(0, x);
  } else {
    return -x;
  }
}

template <class T>
static auto magnitude(T x) {
  if constexpr (std::is_unsigned_v<T>) {
    return x;
  } else if constexpr (arithmetic::Integer<T>) {
    return x < 0 ? negative(x) : x;
  } else if constexpr (std::is_same_v<T, float>) {
    return __builtin_fabsf(x);
  } else if constexpr (std::is_same_v<T, double>) {
    return __builtin_fabs(x);
  } else {
    return std::abs(x);
  }
}

template <UnaryOpcode op, class T>
static auto apply_unary(T x) {
  if constexpr (op == UnaryOpcode::one) {
    return T(1);
  } else if constexpr (op == UnaryOpcode::ainv) {
    return negative(x);
  } else if constexpr (op == UnaryOpcode::minv) {
    return arithmetic::divide(T(1), x);
  } else if constexpr (op == UnaryOpcode::abs) {
    return magnitude(x);
  } else if constexpr (op == UnaryOpcode::lnot) {
    return T(x == T(0) ? 1 : 0);
  } else if constexpr (op == UnaryOpcode::bnot && arithmetic::Integer<T>) {
    return static_cast<T>(~x);
  } else {
    return x;
  }
}

// z[k] = op(x[k]), for the operators before those of math_loops.hpp.
template <UnaryOpcode op, class T>
static void unary_loop(void* z, const void* x, size_t n) {
  using Result = decltype(apply_unary<op>(T{}));
  for (size_t k = 0; k < n; ++k) {
    const T operand = op != UnaryOpcode::one ? static_cast<const T*>(x)[k] : T{};
    static_cast<Result*>(z)[k] = apply_unary<op>(operand);
  }
}

}  // namespace tessera
