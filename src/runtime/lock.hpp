#pragma once

#include <atomic>
#include <cstdint>

namespace tessera {

// A mutex that a forked child finds open, even if another thread of its parent held it.
class Lock {
 public:
  void lock() noexcept;
  void unlock() noexcept;

 private:
  // 0, or the fork generation of the process whose thread holds it.
  std::atomic<uint32_t> holder_ = 0;
};

}  // namespace tessera
