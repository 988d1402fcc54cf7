#pragma once

// What a cast does to one value. A float becomes an integer by truncating and saturating, NaN as 0,
// and a complex number keeps its real part. The templates are static, so that the kernels of each
// instruction set can have their own.

#include <cmath>
#include <limits>

#include "algebra/type.hpp"

namespace tessera {

template <class To, class From>
static To saturate(From x) {
  using Limits = std::numeric_limits<To>;
  if (std::isnan(x)) return 0;
  if (x <= static_cast<From>(Limits::min())) return Limits::min();
  if (x >= static_cast<From>(Limits::max())) return Limits::max();
  return static_cast<To>(x);
}

template <class To, class From>
static To convert(From x) {
  if constexpr (std::is_same_v<To, bool>) {
    return x != From{};
  } else if constexpr (Complex<To> && Complex<From>) {
    return To(x);
  } else if constexpr (Complex<To>) {
    return To(static_cast<typename To::value_type>(x));
  } else if constexpr (Complex<From>) {
    return convert<To>(x.real());
  } else if constexpr (std::is_integral_v<To> && std::is_floating_point_v<From>) {
    return saturate<To>(x);
  } else {
    return static_cast<To>(x);
  }
}

}  // namespace tessera
