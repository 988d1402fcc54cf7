#pragma once

// PMOD: runs tasks on all threads, without barriers and roughly in order of priority.
//
// Each thread keeps the tasks that it makes in its own bags, and offers the chunks of the level
// that it is working on. A thread that would go on to a later level first takes what others offer.
// How many priorities share a level is adjusted as the work goes (plan/merge_plan.hpp).

#include <span>

#include "plan/merge_plan.hpp"
#include "priority/bags.hpp"

namespace tessera {

// Several threads call each of these at once. The result must be right in any order.
class Workload {
 public:
  // Pushes some of the first tasks, which are numbered from 0.
  virtual void seed(Range seeds, Bags& bags) = 0;

  virtual Effort run(std::span<const VertexTask> tasks, Bags& bags) = 0;

  // Pushes those tasks again that no later one has replaced.
  virtual void push_again(std::span<const VertexTask> tasks, Bags& bags) = 0;

 protected:
  ~Workload() = default;
};

struct Outlook {
  const char* name;
  Index seeds;
  Index edges;
  int shift = 0;  // to start with: log2 of the merge factor
};

// Returns when no task is left.
void run_by_priority(Workload& workload, const Outlook& outlook);

}  // namespace tessera
