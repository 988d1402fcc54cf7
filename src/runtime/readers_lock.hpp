#pragma once

#include <array>
#include <atomic>
#include <mutex>

#include "runtime/memory.hpp"
#include "runtime/stripes.hpp"

namespace tessera {

// For a structure that is read far more often than it is written. A reader marks only its own
// stripe, and a writer waits for the marks to clear. Neither may do much meanwhile.
class ReadersLock {
 public:
  // Writers exclude each other by a mutex that a fork waits for.
  explicit constexpr ReadersLock(std::mutex& (*writers)()) : writers_(writers) {}

  void lock() noexcept;
  void unlock() noexcept;

  void lock_shared() noexcept;
  void unlock_shared() noexcept;

 private:
  // The readers in its low half. Those of an earlier fork generation, in the high half, are gone.
  struct alignas(cache_line) Stripe {
    std::atomic<uint64_t> marks = 0;
  };

  std::mutex& (*writers_)();
  std::atomic<bool> is_written_ = false;
  std::atomic<size_t> stripes_in_use_ = 0;
  std::array<Stripe, stripe_count> stripes_;
};

}  // namespace tessera
