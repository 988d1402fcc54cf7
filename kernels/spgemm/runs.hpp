#pragma once

#include "kernels/simd/simd.hpp"
#include "kernels/spgemm/masked.hpp"

namespace tessera::TESSERA_ISA {

// A row that is not empty.
struct Span {
  const Ix* indices;
  Ix begin;
  Ix length;

  const Ix* first() const { return indices + begin; }
  Ix position_of(const Ix* item) const { return static_cast<Ix>(item - indices); }
};

// Collects matches into runs. It works on copies of the counters so that they stay in registers.
template <bool count_only>
class RunWriter {
 public:
  static constexpr bool counts = count_only;

  explicit RunWriter(const Traversal<Ix>& traversal)
      : traversal_(traversal), runs_(traversal.runs) {
    runs_.count = 0;
    runs_.starts[0] = 0;
  }

  void add_count(size_t matches) { matches_ += matches; }

  void add_if(bool is_match, Ix held, Ix visited) {
    if constexpr (!count_only) {
      runs_.held[matches_] = held;
      runs_.visited[matches_] = visited;
    }
    matches_ += is_match;
  }

  void add_lanes(Mask mask, Vec held, Vec visited) {
    compress_store(runs_.held + matches_, held, mask);
    compress_store(runs_.visited + matches_, visited, mask);
    matches_ += count(mask);
  }

  // The k-th picked lane of one vector of indices matches the k-th of the other.
  void add_matches(Mask in_held, Ix held, Mask in_visited, Ix visited) {
    if constexpr (!count_only) {
      compress_store(runs_.held + matches_, iota() + held, in_held);
      compress_store(runs_.visited + matches_, iota() + visited, in_visited);
    }
    matches_ += count(in_held);
  }

  // Takes the result of match_blocks() on the blocks at these positions.
  void add_block(unsigned matches, Ix held, Ix visited) {
    if constexpr (count_only) {
      matches_ += __builtin_popcount(matches);
    } else {
      for (; matches != 0; matches &= matches - 1) {
        const unsigned bit = __builtin_ctz(matches);
        add_if(true, held + bit / 4, visited + bit % 4);
      }
    }
  }

  void end_pair(Ix pair) {
    runs_.pairs[runs_.count] = pair;
    runs_.starts[runs_.count + 1] = static_cast<Ix>(matches_);
    runs_.count += run_start_ < matches_;
    run_start_ = matches_;

    if (!count_only && matches_ >= match_block_size) deliver();
  }

  void deliver() {
    if (runs_.count > 0) traversal_.deliver(traversal_.receiver, Runs<Ix>(runs_));
    runs_.count = 0;
    matches_ = 0;
    run_start_ = 0;
  }

 private:
  const Traversal<Ix>& traversal_;
  Runs<Ix> runs_;
  size_t matches_ = 0;
  size_t run_start_ = 0;
};

}  // namespace tessera::TESSERA_ISA
