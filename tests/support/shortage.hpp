// Failing each allocation of a short program in turn.

#pragma once

#include <functional>

#include "support/heap.hpp"

namespace support {

// Memory runs out after so many requests, counted over the calls that are made through it.
class Shortage {
 public:
  Shortage(int64_t requests, heap::Refusal refusal) : requests_left_(requests), refusal_(refusal) {}

  // If the call fails it must be for lack of memory. Then check() sees what it left behind, and the
  // same call must succeed now that there is enough.
  void survive(
      const std::function<GrB_Info()>& call, const std::function<void()>& check = [] {});

  bool has_struck() const { return has_struck_; }

 private:
  int64_t requests_left_;
  heap::Refusal refusal_;
  bool has_struck_ = false;
};

// Some calls need no memory on small objects.
enum class Allocates { surely, perhaps };

// Runs the program with a shortage after 0, 1, 2, ... requests until it needs no more, and checks
// each time that it leaks nothing.
void fail_each_allocation(heap::Refusal refusal, const std::function<void(Shortage&)>& program,
                          Allocates allocates = Allocates::surely);

// The same with either kind of refusal.
void fail_each_allocation(const std::function<void(Shortage&)>& program);

// Threads make each of the many runs slow, so only one mode has them.
inline auto shortage_modes() {
  return testing::Values("blocking", "deferred", "deferred_threads");
}

}  // namespace support
