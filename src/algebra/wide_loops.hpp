#pragma once

// The usual loops again, for a processor with AVX2, whose vectors are twice as wide and can compare
// and narrow 64-bit values. They use no fused multiply-add, and so give the same bits.

#include <type_traits>

#include "runtime/isa.hpp"

namespace tessera {

template <class T>
constexpr bool has_wide_loops = std::is_arithmetic_v<T> && sizeof(T) >= 4;

#ifdef __x86_64__
inline bool uses_wide_loops() {
  return active_isa() != Isa::generic;
}

// `loop` has internal linkage, and so has this: no other code can be linked to it by mistake.
template <auto loop, class... Arguments>
[[gnu::target("avx2"), gnu::flatten]] void wide(Arguments... arguments) {
  loop(arguments...);
}
#else
inline bool uses_wide_loops() {
  return false;
}

template <auto loop, class... Arguments>
void wide(Arguments... arguments) {
  loop(arguments...);
}
#endif

}  // namespace tessera
