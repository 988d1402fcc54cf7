#pragma once

// The operators of the fused semirings. Each applies to numbers of type T, and to vectors of them.

#include "kernels/simd/values.hpp"

namespace tessera::TESSERA_ISA {

template <class T>
constexpr bool is_float = std::is_floating_point_v<T>;

template <class T>
constexpr T largest = static_cast<T>(~uint64_t{0} >> (65 - 8 * sizeof(T)));

// Signed integers wrap, as unsigned ones do.
template <class T, class V>
auto wrapping(V x) {
  if constexpr (is_float<T>) {
    return x;
  } else if constexpr (std::is_same_v<V, T>) {
    return static_cast<std::make_unsigned_t<T>>(x);
  } else {
    return typename Lanes<std::make_unsigned_t<T>, sizeof(V)>::Vector(x);
  }
}

template <class V>
auto is_nan(V x) {
  return x != x;  // NOLINT(misc-redundant-expression)
}

// neutral() gives back any term exactly: it is -0.0 for a sum, and NaN for what ignores NaN.
template <class T>
struct Plus {
  static T neutral() { return static_cast<T>(-0.0); }

  template <class V>
  static V apply(V x, V y) {
    return V(wrapping<T>(x) + wrapping<T>(y));
  }
};

// A sum starts as NaN, but a term seldom is, so that is the one to test.
template <class T>
struct Min {
  static T neutral() {
    if constexpr (is_float<T>) return static_cast<T>(__builtin_nan(""));
    return largest<T>;
  }

  template <class V>
  static V apply(V x, V y) {
    const V least = x < y ? x : y;
    return is_nan(y) ? x : least;
  }
};

template <class T>
struct Bor {
  static T neutral() { return 0; }

  template <class V>
  static V apply(V x, V y) {
    return x | y;
  }
};

template <class T>
struct Any {
  static T neutral() { return 0; }
  static T apply(T /*x*/, T y) { return y; }
};

template <class T>
struct Times {
  template <class V>
  static V apply(V x, V y) {
    return V(wrapping<T>(x) * wrapping<T>(y));
  }
};

}  // namespace tessera::TESSERA_ISA
