#pragma once

// How many consecutive priorities share a level of the scheduler: the merge factor, 2^shift. Too
// few leave the levels nearly empty, and too many let tasks run so far out of order that they run
// again.

#include "runtime/index.hpp"

namespace tessera {

// What some tasks did.
struct Effort {
  uint64_t tasks = 0;
  uint64_t edges = 0;

  // Of the vertices that were improved when they were on the present level already. A narrower
  // level might have kept them from being visited twice.
  uint64_t edges_at_risk = 0;
};

struct MergePlan {
  int shift;
  bool adapts;
};

MergePlan plan_merging(int first_shift);

// What one thread has seen since the merge factor was last judged.
class MergeWatch {
 public:
  void note(const Effort& effort) {
    work_ += effort.tasks + effort.edges;
    at_risk_ += effort.edges_at_risk;
  }

  // Returns whether the round was on another level than the one before.
  bool note_round(uint64_t level);

  // The shift to go on with. It is the same until enough has been seen.
  int advise(int shift);

 private:
  uint64_t work_ = 0;
  uint64_t at_risk_ = 0;
  uint64_t levels_ = 0;
  uint64_t skipped_bits_ = 0;  // the sum of log2 of the steps from level to level
  uint64_t level_ = absent;
};

}  // namespace tessera
