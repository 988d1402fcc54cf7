#include "runtime/readers_lock.hpp"

#include <thread>

#include "runtime/os/fork.hpp"

namespace tessera {
namespace {

uint64_t no_readers() {
  return uint64_t{fork_generation} << 32;
}

}  // namespace

void ReadersLock::lock() noexcept {
  writers_().lock();
  is_written_ = true;

  for (size_t stripe = 0; stripe < stripes_in_use_; ++stripe) {
    while (stripes_[stripe].marks > no_readers()) std::this_thread::yield();
  }
}

void ReadersLock::unlock() noexcept {
  is_written_.store(false, std::memory_order_release);
  writers_().unlock();
}

void ReadersLock::lock_shared() noexcept {
  const size_t own = own_stripe();
  if (own >= stripes_in_use_) {
    const std::lock_guard guard(writers_());
    stripes_in_use_ = std::max<size_t>(stripes_in_use_, own + 1);
  }

  std::atomic<uint64_t>& marks = stripes_[own].marks;
  while (true) {
    uint64_t seen = marks.load(std::memory_order_relaxed);
    if (!marks.compare_exchange_weak(seen, std::max(seen, no_readers()) + 1)) continue;
    if (!is_written_) return;

    --marks;
    const std::lock_guard wait_for_writer(writers_());
  }
}

void ReadersLock::unlock_shared() noexcept {
  stripes_[own_stripe()].marks.fetch_sub(1, std::memory_order_release);
}

}  // namespace tessera
