#pragma once

// Copying one value, to the same place or to one that does not overlap it. These functions are
// static, so that the kernels of each instruction set can have their own.

#include <cstddef>
#include <type_traits>

namespace tessera {

template <size_t size>
static inline void move_item(void* to, const void* from,
                             std::integral_constant<size_t, size> /*size*/) {
  __builtin_memcpy(to, from, size);
}

// The first and the last `part` bytes of a value, which may overlap.
template <size_t part>
static inline void move_ends(void* to, const void* from, size_t size) {
  __builtin_memcpy(to, from, part);
  __builtin_memcpy(static_cast<char*>(to) + size - part,
                   static_cast<const char*>(from) + size - part, part);
}

// Branches that go the same way each time cost far less than a call of memcpy.
[[gnu::always_inline]] static inline void move_item(void* to, const void* from, size_t size) {
  if (size - 8 <= 8) return move_ends<8>(to, from, size);
  if (size - 16 <= 16) return move_ends<16>(to, from, size);
  if (size - 32 <= 32) return move_ends<32>(to, from, size);
  if (size - 64 <= 64) return move_ends<64>(to, from, size);
  if (size - 4 <= 4) return move_ends<4>(to, from, size);
  if (size > 0) __builtin_memmove(to, from, size);
}

}  // namespace tessera
