#include "algebra/cast.hpp"

#include <cmath>
#include <cstring>
#include <limits>

#include "algebra/wide_loops.hpp"

namespace tessera {
namespace {

template <class To, class From>
To saturate(From x) {
  using Limits = std::numeric_limits<To>;
  if (std::isnan(x)) return 0;
  if (x <= static_cast<From>(Limits::min())) return Limits::min();
  if (x >= static_cast<From>(Limits::max())) return Limits::max();
  return static_cast<To>(x);
}

template <class To, class From>
To convert(From x) {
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

template <class To, class From>
void plain_cast_loop(void* to, const void* from, size_t n) {
  for (size_t k = 0; k < n; ++k) {
    static_cast<To*>(to)[k] = convert<To>(static_cast<const From*>(from)[k]);
  }
}

// A mask's values are cast to bool.
template <class To, class From>
void cast_loop(void* to, const void* from, size_t n) {
  if constexpr (std::is_same_v<To, bool> && has_wide_loops<From>) {
    if (uses_wide_loops()) return wide<plain_cast_loop<To, From>>(to, from, n);
  }
  plain_cast_loop<To, From>(to, from, n);
}

template <class To>
auto loop_from(const Type* type) {
  return visit_type(type, []<class From>(From) { return &cast_loop<To, From>; });
}

}  // namespace

void cast(void* to, const Type* to_type, const void* from, const Type* from_type, size_t n) {
  if (to_type == from_type) {
    if (n > 0) std::memcpy(to, from, n * to_type->size);
    return;
  }

  const auto loop = visit_type(to_type, [&]<class To>(To) { return loop_from<To>(from_type); });
  loop(to, from, n);
}

}  // namespace tessera
