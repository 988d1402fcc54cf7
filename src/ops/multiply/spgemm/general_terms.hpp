#pragma once

#include "ops/multiply/operands/arithmetic.hpp"
#include "ops/multiply/operands/term_adder.hpp"
#include "ops/multiply/spgemm/masked_walker.hpp"

namespace tessera {

// Which of the product's entries a run of matches is for.
enum class Target {
  mask_entries,  // saxpy: one for each match
  driver_entry,  // dot
  mirror_entry,  // dot, for the entry across the diagonal
};

// The general path: right for every operator and cast, at a few indirect calls for each block of
// terms. One for each thread.
template <class Ix>
class GeneralTerms {
 public:
  // `b` is in the order of the visited rows.
  GeneralTerms(const Arithmetic& arithmetic, const SpgemmPatterns& patterns, const Values& a,
               const Values& b);

  // Adds each term to the slot of its mask entry, or in the dot form to the slot of its run.
  void add(const Matches<Ix>& matches, Target target, const Slots<Ix>& slots);

 private:
  const void* multiply_with_places(const Matches<Ix>& matches, Target target, size_t first,
                                   size_t n, const Ix* in_a, const Ix* in_b);

  bool reads_position_;
  SpgemmPatterns patterns_;
  TermAdder adder_;
  Ix run_of_term_[block_size];
  Ix driver_entries_[block_size];
  Ix mask_slots_[block_size];
};

}  // namespace tessera
