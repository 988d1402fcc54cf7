#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>

#include "runtime/function_ref.hpp"
#include "runtime/index.hpp"
#include "runtime/settings.hpp"

namespace tessera {

// 0 or less restores the default: what OpenMP offers, within the CPU quota.
void set_thread_limit(int threads);

// That limit, and the one for the calling thread.
int library_thread_limit();
int thread_limit();

// Makes the calling thread follow a limit of its own, in the same terms; or with null, no longer.
// Returns the one that it followed until now.
const std::atomic<int>* follow_thread_limit(const std::atomic<int>* limit);

// The calling thread's own limit, if it has one.
std::optional<int> own_thread_limit();

// The same for as long as it lives.
class ScopedThreadLimit {
 public:
  explicit ScopedThreadLimit(int limit) : limit_(limit), outer_(follow_thread_limit(&limit_)) {}
  ScopedThreadLimit(const ScopedThreadLimit&) = delete;
  ScopedThreadLimit& operator=(const ScopedThreadLimit&) = delete;
  ~ScopedThreadLimit() { follow_thread_limit(outer_); }

 private:
  std::atomic<int> limit_;
  const std::atomic<int>* outer_;
};

// The number of threads that a limit stands for.
int threads_within(int limit);

// The least work that is worth waking a thread for, which the profile gives.
void set_thread_start(double nanoseconds);

// How many threads are worth waking for work that takes one thread this long.
int threads_for(double nanoseconds);

// Runs each task once, on threads numbered from 0. This is the only way into OpenMP. If a task
// throws, the tasks not yet begun are skipped and the exception is thrown again here.
void run_tasks(size_t tasks, int threads, Schedule schedule,
               FunctionRef<void(size_t task, int thread)> body);

// Items cut into equal ranges, as many as it takes to keep the threads evenly busy.
class Chunks {
 public:
  explicit Chunks(Index items, double nanoseconds_each = 2);

  size_t count() const { return count_; }
  int threads() const { return threads_; }
  Range operator[](size_t chunk) const;

  // Makes them fewer and longer, if there are more than this. One always remains.
  void limit(size_t most) { count_ = std::clamp<size_t>(most, 1, count_); }

  // Makes each begin at a multiple of `grain`. None is empty.
  void align(Index grain);

  void run(FunctionRef<void(size_t chunk, Range range)> body) const;

  // The same for work that has room set aside for each thread.
  void run_on_threads(FunctionRef<void(size_t chunk, Range range, int thread)> body) const;

 private:
  Index items_;
  int threads_;
  size_t count_;
  Index grain_ = 1;
};

// Part `part` of `parts` nearly equal ones.
Range share_of(Index items, size_t part, size_t parts);

void parallel_for(Index items, FunctionRef<void(Range range)> body, double nanoseconds_each = 2);

// Sets a flag that other threads may set too. Looking first keeps its cache line shared.
inline void set_shared_flag(uint8_t& flag) {
  if (__atomic_load_n(&flag, __ATOMIC_RELAXED) == 0) __atomic_store_n(&flag, 1, __ATOMIC_RELAXED);
}

// In parallel. The pointers may be null if there is nothing to copy.
void copy_bytes(void* to, const void* from, size_t bytes);

}  // namespace tessera
