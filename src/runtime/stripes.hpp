#pragma once

// What every thread writes is kept in stripes, so that threads seldom write to the same cache line.

#include <atomic>
#include <cstddef>

namespace tessera {

inline constexpr size_t stripe_count = 64;

// Threads take them in turn.
inline size_t own_stripe() noexcept {
  static constinit std::atomic<size_t> threads_seen = 0;
  static constinit thread_local size_t own = stripe_count;

  if (own == stripe_count) own = threads_seen++ % stripe_count;
  return own;
}

}  // namespace tessera
