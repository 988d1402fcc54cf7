#include "runtime/lock.hpp"

#include <pthread.h>

namespace tessera {
namespace {

// It changes only in a child that has just one thread.
uint32_t generation = 1;
[[maybe_unused]] const int fork_handler = pthread_atfork(nullptr, nullptr, [] { ++generation; });

}  // namespace

void Lock::lock() noexcept {
  while (holder_.exchange(generation) == generation) holder_.wait(generation);
}

void Lock::unlock() noexcept {
  holder_ = 0;
  holder_.notify_one();
}

}  // namespace tessera
