#pragma once

#include <pthread.h>

#include <mutex>

namespace tessera {

// The mutex of a structure that the whole process shares. A fork waits for it, so the child finds
// the structure whole. No thread may hold two of these.
template <class Structure>
std::mutex& process_mutex() {
  static constinit std::mutex mutex;
  [[maybe_unused]] static const int fork_handler =
      pthread_atfork([] { mutex.lock(); }, [] { mutex.unlock(); }, [] { mutex.unlock(); });
  return mutex;
}

}  // namespace tessera
