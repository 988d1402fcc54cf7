#pragma once

namespace tessera {

// The compiler would take a function that only prefetches for one without effect, and drop its
// calls.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

}  // namespace tessera
