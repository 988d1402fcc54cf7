#include "priority/scheduler.hpp"

#include <cinttypes>
#include <mutex>

#include "plan/thresholds/priority.hpp"
#include "runtime/counters.hpp"
#include "runtime/explain.hpp"
#include "runtime/spin.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

constexpr Priority nothing_offered = ~Priority{0};
constexpr auto relaxed = std::memory_order_relaxed;

// The chunks of a round that their thread has not yet begun. It takes them from the front and
// others from the back, so that each keeps to one part of the graph.
class Offer {
 public:
  Priority level() const { return level_.load(relaxed); }

  void open(std::span<TaskChunk* const> chunks, Priority level) {
    const std::lock_guard guard(lock_);
    chunks_ = chunks;
    level_.store(std::min(level, nothing_offered - 1), relaxed);
  }

  TaskChunk* take_first() { return take(true); }
  TaskChunk* take_last() { return take(false); }

 private:
  TaskChunk* take(bool first) {
    const std::lock_guard guard(lock_);
    if (chunks_.empty()) return nullptr;

    TaskChunk* chunk = first ? chunks_.front() : chunks_.back();
    chunks_ = chunks_.subspan(first ? 1 : 0, chunks_.size() - 1);
    if (chunks_.empty()) level_.store(nothing_offered, relaxed);
    return chunk;
  }

  // Others poll the level, so nothing else that is written may share its cache line.
  Gap<> before_;
  std::atomic<Priority> level_ = nothing_offered;
  Gap<> between_;
  SpinLock lock_;
  std::span<TaskChunk* const> chunks_;
  Gap<> after_;
};

struct Totals {
  uint64_t edges = 0;
  uint64_t levels = 0;
  uint64_t steals = 0;
  uint64_t merges = 0;
  uint64_t unmerges = 0;
};

// What a thread has that must last until all have finished.
struct Station {
  Offer offer;
  List<TaskChunk*> round;
  Bags bags;
  Totals totals;
};

struct Shared {
  Workload& workload;
  Index seeds;
  bool adapts;
  List<Station> stations;

  std::atomic<int> shift;
  std::atomic<bool> failed = false;
  alignas(cache_line) std::atomic<Index> next_seed = 0;

  // The threads that have tasks, or may be about to get some. One that starts late finds none busy
  // and leaves, so the work does not depend on how many really run.
  std::atomic<int> busy = 0;
};

class Runner {
 public:
  Runner(Shared& shared, size_t number)
      : shared_(shared), own_(shared.stations[number]), bags_(own_.bags), victim_(number) {}

  void work() {
    ++shared_.busy;
    follow_shift();
    take_seeds();

    while (!shared_.failed.load(relaxed)) {
      follow_shift();
      if (bags_.empty()) {
        if (!wait_for_work()) return;
      } else if (!steal_before(bags_.earliest(), threshold::scheduler::most_looks)) {
        run_round();
      }
    }
  }

 private:
  void take_seeds() {
    for (Index first = shared_.next_seed.fetch_add(threshold::scheduler::seeds_per_claim);
         first < shared_.seeds;
         first = shared_.next_seed.fetch_add(threshold::scheduler::seeds_per_claim)) {
      shared_.workload.seed(
          {first, std::min(first + threshold::scheduler::seeds_per_claim, shared_.seeds)}, bags_);
    }
  }

  void follow_shift() {
    const int shift = shared_.shift.load(relaxed);
    if (shift == bags_.shift()) return;

    bags_.set_shift(shift);
    watch_ = {};
  }

  // What the round pushes to its own level waits for the next one.
  void run_round() {
    if (!bags_.take_earliest(own_.round)) return split_round();

    const std::span<TaskChunk* const> chunks = own_.round;
    if (chunks.size() == 1 || shared_.stations.size() == 1) {
      for (TaskChunk* chunk : chunks) run(chunk);
    } else {
      own_.offer.open(chunks.subspan(1), bags_.present().first);
      for (TaskChunk* chunk = chunks[0]; chunk != nullptr; chunk = own_.offer.take_first())
        run(chunk);
    }

    own_.totals.levels += watch_.note_round(bags_.present().first >> bags_.shift());
    if (shared_.adapts) adapt();
  }

  void split_round() {
    for (TaskChunk* chunk : own_.round) {
      shared_.workload.push_again({chunk->tasks, chunk->size}, bags_);
      bags_.recycle(chunk);
    }
  }

  void run(TaskChunk* chunk) {
    const Effort effort = shared_.workload.run({chunk->tasks, chunk->size}, bags_);
    bags_.recycle(chunk);
    watch_.note(effort);
    own_.totals.edges += effort.edges;
  }

  void adapt() {
    int shift = bags_.shift();
    const int wanted = watch_.advise(shift);
    if (wanted != shift && shared_.shift.compare_exchange_strong(shift, wanted, relaxed))
      ++(wanted > shift ? own_.totals.merges : own_.totals.unmerges);
  }

  // A thread that offers a level before `limit`. The last that did is asked first.
  Offer* find_offer(Priority limit, size_t looks) {
    const size_t threads = shared_.stations.size();
    for (size_t look = 0; look < std::min(looks, threads); ++look) {
      Offer& offer = shared_.stations[victim_].offer;
      if (offer.level() < limit) return &offer;
      if (++victim_ == threads) victim_ = 0;
    }
    return nullptr;
  }

  bool steal_before(Priority limit, size_t looks) {
    Offer* offer = find_offer(limit, looks);
    if (offer == nullptr) return false;

    const Priority level = offer->level();
    TaskChunk* chunk = level < limit ? offer->take_last() : nullptr;
    if (chunk == nullptr) return false;

    bags_.move_to(level);
    run(chunk);
    ++own_.totals.steals;
    return true;
  }

  // Returns false once all the work is done.
  bool wait_for_work() {
    const size_t everyone = shared_.stations.size();
    if (steal_before(nothing_offered, everyone)) return true;

    --shared_.busy;
    for (Patience patience; find_offer(nothing_offered, everyone) == nullptr; patience.wait()) {
      if (shared_.busy == 0 || shared_.failed) return false;
    }
    ++shared_.busy;
    return true;
  }

  Shared& shared_;
  Station& own_;
  Bags& bags_;
  size_t victim_;
  MergeWatch watch_;
};

void report(const Shared& shared) {
  Totals sum;
  for (const Station& station : shared.stations) {
    sum.edges += station.totals.edges;
    sum.levels += station.totals.levels;
    sum.steals += station.totals.steals;
    sum.merges += station.totals.merges;
    sum.unmerges += station.totals.unmerges;
  }

  count(Counter::visited_edges, sum.edges);
  count(Counter::priority_levels, sum.levels);
  count(Counter::stolen_chunks, sum.steals);
  count(Counter::level_merges, sum.merges);
  count(Counter::level_unmerges, sum.unmerges);
  explain("  visited %" PRIu64 " edges on %" PRIu64 " levels, with %" PRIu64
          " chunks stolen; merged %" PRIu64 " and unmerged %" PRIu64 " times, ending at 2^%d",
          sum.edges, sum.levels, sum.steals, sum.merges, sum.unmerges, shared.shift.load());
}

}  // namespace

void run_by_priority(Workload& workload, const Outlook& outlook) {
  const int threads = threads_for(threshold::scheduler::nanoseconds_per_edge *
                                  static_cast<double>(outlook.edges + outlook.seeds));
  explain("%s: %" PRIu64 " edges in priority order, on %d thread%s", outlook.name, outlook.edges,
          threads, threads == 1 ? "" : "s");

  const MergePlan plan = plan_merging(outlook.shift);
  Shared shared{workload, outlook.seeds, plan.adapts, List<Station>(threads), plan.shift};

  run_tasks(threads, threads, Schedule::fixed, [&](size_t task, int /*thread*/) {
    try {
      Runner(shared, task).work();
    } catch (...) {
      shared.failed = true;
      throw;
    }
  });
  report(shared);
}

}  // namespace tessera
