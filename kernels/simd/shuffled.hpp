#pragma once

#include <cstddef>

namespace tessera::TESSERA_ISA {

// The lanes that are listed, counting through those of `a` and on through those of `b`.
template <size_t... lane, class Vector>
[[gnu::always_inline]] inline Vector shuffled(Vector a, Vector b) {
#if __has_builtin(__builtin_shufflevector)
  return __builtin_shufflevector(a, b, lane...);
#else
  using Order = decltype(a < b);
  return __builtin_shuffle(a, b, Order{lane...});  // GCC 11
#endif
}

}  // namespace tessera::TESSERA_ISA
