#pragma once

#include "kernels/kernel_set.hpp"
#include "ops/multiply/spgemm/inputs.hpp"
#include "runtime/function_ref.hpp"

namespace tessera {

// Some entries of the driver, each with all of its matches. Run r is [starts[r], starts[r + 1]).
template <class Ix>
struct Matches {
  size_t runs;
  const Ix* entries;
  const Ix* lines;
  const Ix* starts;
  const Ix* held;  // like `visited`, not to be read if the traversal only counts
  const Ix* visited;
};

// Takes one thread's tiles through the traversal, with the room that this needs.
template <class Ix>
class MaskedWalker {
 public:
  using Consumer = FunctionRef<void(const Matches<Ix>&)>;

  MaskedWalker(const SpgemmInputs<Ix>& inputs, const TraversalPlan& plan,
               const MaskedKernels<Ix>& kernels);

  // Hands over the matches of a range of the driver's entries, a batch at most at a time.
  void walk(Range tile, Consumer consume);

 private:
  struct Waiting {
    Ix partner;
    Ix line;
    Ix entry;
  };

  void walk_entries(Range tile, Consumer consume);
  void walk_waiting(Consumer consume);
  void sort_waiting();
  const Ix* held_rows_of(const Ix* lines, size_t n);
  size_t run_batch(Traversal<Ix> traversal, const Batch<Ix>& batch,
                   FunctionRef<void(const Runs<Ix>&)> receive);

  const SpgemmInputs<Ix>& inputs_;
  const MaskedKernels<Ix>& kernels_;
  Traversal<Ix> traversal_{};
  Accumulator<Ix> accumulator_{};
  TraversalCounts counts_{};

  Bytes markers_;
  Buffer<Ix> keys_;
  Buffer<Ix> positions_;

  // The pairs of this tile that are better off with their rows swapped.
  Buffer<Waiting> waiting_;
  size_t waiting_count_ = 0;
  Buffer<Waiting> sorting_room_;

  using BatchArray = Ix[batch_size + vector_slack];
  BatchArray lines_;
  BatchArray held_rows_;
  BatchArray visited_rows_;
  BatchArray put_off_;
  BatchArray run_pairs_;
  BatchArray run_starts_;
  BatchArray run_entries_;
  BatchArray run_lines_;
};

}  // namespace tessera
