#include "runtime/threads.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <limits>
#include <utility>

#include "plan/thresholds/runtime.hpp"
#include "runtime/counters.hpp"
#include "runtime/deputy.hpp"
#include "runtime/os/fork.hpp"
#include "runtime/topology.hpp"

namespace tessera {
namespace {

// No thread is woken before GrB_init has read the profile.
double nanoseconds_per_thread = std::numeric_limits<double>::infinity();

constexpr int most_threads = 1024;

std::atomic<int> user_limit = 0;
thread_local const std::atomic<int>* own_limit = nullptr;

// Hands out tasks as threads ask for them. Each starts on a run of its own, and only then helps the
// others. So it finds in its cache what it wrote in the last pass, and two threads seldom fault in
// the same huge page, which both would clear.
class TaskQueue {
 public:
  TaskQueue(size_t tasks, int threads) : count_(std::min<size_t>(threads, most_runs)) {
    for (size_t run = 0; run < count_; ++run) {
      const Range own = share_of(tasks, run, count_);
      runs_[run].next = own.begin;
      runs_[run].end = own.end;
    }
  }

  // Calls take(task) until it returns false, or none is left.
  template <class Taker>
  void drain(int thread, const Taker& take) {
    for (size_t turn = 0; turn < count_; ++turn) {
      Run& run = runs_[(thread + turn) % count_];
      for (size_t task = run.next++; task < run.end; task = run.next++) {
        if (!take(task)) return;
      }
    }
  }

 private:
  static constexpr size_t most_runs = 16;

  struct alignas(64) Run {
    std::atomic<size_t> next;
    size_t end;
  };

  size_t count_;
  Run runs_[most_runs];
};

using TaskBody = FunctionRef<void(size_t task, int thread)>;

// Gives what the first task to fail threw.
std::exception_ptr run_on_team(size_t tasks, int threads, Schedule schedule,
                               TaskBody body) noexcept {
  count(Counter::parallel_regions);
  TaskQueue queue(tasks, threads);
  std::atomic<bool> failed = false;
  std::exception_ptr failure;

#pragma omp parallel num_threads(threads)
  {
    const int thread = omp_get_thread_num();
    pin_if_asked(thread);
    try {
      if (schedule == Schedule::dynamic) {
        queue.drain(thread, [&](size_t task) {
          if (!failed) body(task, thread);
          return !failed;
        });
      } else if (schedule == Schedule::cyclic) {
        const size_t stride = omp_get_num_threads();
        for (size_t task = thread; task < tasks && !failed; task += stride) body(task, thread);
      } else {
        const Range own = share_of(tasks, thread, omp_get_num_threads());
        for (size_t task = own.begin; task < own.end && !failed; ++task) body(task, thread);
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  return failure;
}

// Says whether there was such a thread. A nested region does without the pool.
bool run_where_openmp_works(FunctionRef<void()> region) {
  if (may_have_lost_its_pool() && omp_in_parallel() == 0) return run_on_deputy(region);

  region();
  return true;
}

}  // namespace

void set_thread_limit(int threads) {
  user_limit = threads;
}

int threads_within(int limit) {
  if (limit > 0) return std::min(limit, most_threads);
  return std::min(omp_get_max_threads(), topology().cpu_quota);
}

int library_thread_limit() {
  return threads_within(user_limit);
}

int thread_limit() {
  return threads_within(own_limit != nullptr ? *own_limit : user_limit);
}

const std::atomic<int>* follow_thread_limit(const std::atomic<int>* limit) {
  return std::exchange(own_limit, limit);
}

std::optional<int> own_thread_limit() {
  return own_limit != nullptr ? std::optional<int>(*own_limit) : std::nullopt;
}

void set_thread_start(double nanoseconds) {
  nanoseconds_per_thread = nanoseconds;
}

int threads_for(double nanoseconds) {
  if (is_forced(Setting::parallel, When::never)) return 1;
  if (is_forced(Setting::parallel, When::always)) return thread_limit();
  if (nanoseconds < 2 * nanoseconds_per_thread) return 1;
  return static_cast<int>(std::min<double>(thread_limit(), nanoseconds / nanoseconds_per_thread));
}

void run_tasks(size_t tasks, int threads, Schedule schedule, TaskBody body) {
  std::exception_ptr failure;
  const auto run = [&] { failure = run_on_team(tasks, threads, schedule, body); };

  if (threads > 1 && tasks > 1 && run_where_openmp_works(run)) {
    if (failure) std::rethrow_exception(failure);
  } else {
    for (size_t task = 0; task < tasks; ++task) body(task, 0);
  }
}

Range share_of(Index items, size_t part, size_t parts) {
  const Index each = items / parts;
  const Index extra = items % parts;
  return {part * each + std::min<Index>(part, extra),
          (part + 1) * each + std::min<Index>(part + 1, extra)};
}

Chunks::Chunks(Index items, double nanoseconds_each)
    : items_(items),
      threads_(threads_for(static_cast<double>(items) * nanoseconds_each)),
      count_(threads_ == 1
                 ? 1
                 : std::clamp<Index>(items, 1, threads_ * threshold::threads::chunks_per_thread)) {}

Range Chunks::operator[](size_t chunk) const {
  if (count_ == 1) return {0, items_};

  const Range grains = share_of((items_ + grain_ - 1) / grain_, chunk, count_);
  return {grains.begin * grain_, std::min(grains.end * grain_, items_)};
}

void Chunks::align(Index grain) {
  grain_ = grain;
  limit((items_ + grain - 1) / grain);
}

void Chunks::run(FunctionRef<void(size_t chunk, Range range)> body) const {
  run_tasks(count_, threads_, Schedule::dynamic,
            [&](size_t chunk, int /*thread*/) { body(chunk, (*this)[chunk]); });
}

void Chunks::run_on_threads(FunctionRef<void(size_t chunk, Range range, int thread)> body) const {
  run_tasks(count_, threads_, Schedule::dynamic,
            [&](size_t chunk, int thread) { body(chunk, (*this)[chunk], thread); });
}

void parallel_for(Index items, FunctionRef<void(Range range)> body, double nanoseconds_each) {
  Chunks(items, nanoseconds_each).run([&](size_t /*chunk*/, Range range) { body(range); });
}

void copy_bytes(void* to, const void* from, size_t bytes) {
  const auto copy_range = [&](Range range) {
    std::copy_n(static_cast<const std::byte*>(from) + range.begin, range.size(),
                static_cast<std::byte*>(to) + range.begin);
  };
  parallel_for(bytes, copy_range, 0.2);
}

}  // namespace tessera
