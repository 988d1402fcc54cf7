#pragma once

// The semirings whose fixed point is a best path. Each says how a label passes along an edge, which
// of two labels is the better, and how soon a label is due.

#include <algorithm>
#include <bit>
#include <limits>

#include "priority/bags.hpp"

namespace tessera {

template <class T>
using BitsOf = std::conditional_t<sizeof(T) == sizeof(uint32_t), uint32_t, uint64_t>;

// Keeps the order of the values. Consecutive integers stay consecutive.
template <class T>
Priority rank_of(T value) {
  constexpr BitsOf<T> sign = BitsOf<T>{1} << (8 * sizeof(T) - 1);
  const auto bits = std::bit_cast<BitsOf<T>>(value);

  if constexpr (std::is_floating_point_v<T>) {
    return (bits & sign) != 0 ? ~bits : bits | sign;
  } else {
    return std::is_signed_v<T> ? bits ^ sign : bits;
  }
}

template <class T>
struct MinPlus {
  using Label = T;

  double priorities_per_unit = 1;  // of floating-point labels

  static bool is_better(T a, T b) { return a < b; }

  // The weight is not negative. A sum that overflows is no better than any label.
  static T extend(T label, T weight) {
    if constexpr (std::is_floating_point_v<T>) {
      return label + weight;
    } else {
      T sum = 0;
      return __builtin_add_overflow(label, weight, &sum) ? std::numeric_limits<T>::max() : sum;
    }
  }

  Priority priority(T label) const {
    if constexpr (std::is_floating_point_v<T>) {
      return rank_of(
          static_cast<int64_t>(std::clamp(label * priorities_per_unit, -0x1p62, 0x1p62)));
    } else {
      return rank_of(label);
    }
  }
};

template <class T>
struct MaxMin {
  using Label = T;

  static bool is_better(T a, T b) { return a > b; }

  static T extend(T label, T weight) { return std::min(label, weight); }

  static Priority priority(T label) { return ~rank_of(label); }
};

template <class T>
struct MinFirst {
  using Label = T;

  static bool is_better(T a, T b) { return a < b; }

  static T extend(T label, const T& /*weight*/) { return label; }

  static Priority priority(T label) { return rank_of(label); }
};

}  // namespace tessera
