#pragma once

#include "runtime/memory.hpp"

namespace tessera {

// The compiler would take a function that only prefetches for one without effect, and drop its
// calls.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

inline void prefetch_bytes(const void* start, size_t bytes) {
  for (size_t at = 0; at < bytes; at += cache_line) prefetch(static_cast<const char*>(start) + at);
}

}  // namespace tessera
