#pragma once

// What the planner learns about a masked product, from counts and a small sample of its row pairs.
// kernels/spgemm/masked.hpp explains the terms.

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

struct MaskedFeatures {
  TraversalFeatures saxpy;
  TraversalFeatures dot;
  Index b_entries = 0;
  double terms = 0;  // estimated

  // Whether each result seems to have a mirror image with the same matches, and how many entries
  // the dot form leaves to be checked for that.
  bool looks_symmetric = false;
  Index symmetry_unchecked = 0;

  bool counts_only = false;  // no value is read
  Account transpose;         // B's
};

// Needs operands that have entries.
MaskedFeatures measure_masked(const Pattern& M, const Pattern& A, const View& B, bool counts_only);

// An entry in the given stretch of n, the same each time but in no fixed place within it.
Index sample_entry(Index n, Index stretch, Index stretches);

PairLengths pair_lengths(const Pattern& driver, const Pattern& held, const Pattern& visited,
                         Index entry);

}  // namespace tessera
