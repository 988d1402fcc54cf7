#pragma once

// Waiting for another thread of the same call, which is expected within microseconds.

#include <atomic>
#include <cstdint>
#include <thread>

namespace tessera {

// Spins at first, and then lets a thread that it may be waiting for have the core.
class Patience {
 public:
  void wait() {
    constexpr int spins = 256;
    if (++turns_ > spins) return std::this_thread::yield();
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    asm volatile("isb");  // most cores take no time over a yield
#endif
  }

 private:
  int64_t turns_ = 0;
};

// For a few instructions at a time, which would not pay for putting a thread to sleep.
class SpinLock {
 public:
  void lock() {
    for (Patience patience; is_held_.exchange(true, std::memory_order_acquire);) patience.wait();
  }

  void unlock() { is_held_.store(false, std::memory_order_release); }

 private:
  std::atomic<bool> is_held_ = false;
};

}  // namespace tessera
