#pragma once

// What the planner learns about a masked product, from counts and a small sample of its row pairs.
// kernels/spgemm/masked.hpp explains the terms.

#include "runtime/isa.hpp"
#include "storage/bit_rows.hpp"
#include "storage/matrix.hpp"

namespace tessera {

struct PairLengths {
  Index held;
  Index visited;
};

struct TraversalFeatures {
  Index pairs = 0;
  Index rows = 0;   // of the driver
  Index width = 0;  // the bound of the indices that are intersected
  Index held_entries = 0;
  Index longest_held = 0;
  Index longest_visited = 0;
  List<PairLengths> sample;

  // What has to be done first, in entries.
  Index to_transpose = 0;
  Index to_mirror = 0;  // to check for symmetry, or to mirror the values of
};

// What a masked product asks of its kernels.
struct MaskedTask {
  bool counts_only = false;  // no value is read
  bool is_fused = false;
  bool has_narrow_indices = true;
  Isa isa = Isa::generic;
};

struct MaskedFeatures {
  MaskedTask task;
  TraversalFeatures saxpy;
  TraversalFeatures dot;
  Index b_entries = 0;
  double terms = 0;  // estimated

  // Whether each result seems to have a mirror image with the same matches, and how many entries
  // the dot form leaves to be checked for that.
  bool looks_symmetric = false;
  Index symmetry_unchecked = 0;

  // Of B, and how many entries are not yet in each form.
  Clustering clustering;
  Index without_bit_rows = 0;
  Index without_strips = 0;

  Account transpose;  // B's
};

// Needs operands that have entries.
MaskedFeatures measure_masked(const Pattern& M, const Pattern& A, const View& B,
                              const MaskedTask& task);

// A pattern of short rows is not sampled.
Clustering clustering_of(const Pattern& pattern);

// None if the pattern has the form, and otherwise all.
Index entries_without(const Pattern& pattern, FormKind kind);

// An entry in the given stretch of n, the same each time but in no fixed place within it.
Index sample_entry(Index n, Index stretch, Index stretches);

PairLengths pair_lengths(const Pattern& driver, const Pattern& held, const Pattern& visited,
                         Index entry);

}  // namespace tessera
