#include "runtime/lock.hpp"

#include "runtime/os/fork.hpp"

namespace tessera {

void Lock::lock() noexcept {
  while (holder_.exchange(fork_generation) == fork_generation) holder_.wait(fork_generation);
}

void Lock::unlock() noexcept {
  holder_ = 0;
  holder_.notify_one();
}

}  // namespace tessera
