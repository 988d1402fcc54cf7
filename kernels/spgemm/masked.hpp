#pragma once

// Masked SpGEMM: the one traversal behind both of its forms.
//
// C<M> = A B has a term wherever M(i,j), A(i,k) and B(k,j) all exist. One of the three matrices
// drives: each of its entries pairs a "held" row, which stays the same along the driver's row, with
// a "visited" row, and the indices that the two have in common are the terms.
//
//   form    driver entry   held row   visited row   a common index is
//   saxpy   A(i,k)         M(i,:)     B(k,:)        j
//   dot     M(i,j)         A(i,:)     B(:,j)        k
//
// The traversal only finds the terms. It knows nothing of values, so all its variants serve every
// semiring. These are plain structs, because code in this header would be shared between the
// instruction sets.

#include <cstddef>
#include <cstdint>

namespace tessera {

// The most pairs that one call takes.
inline constexpr size_t batch_size = 512;

// Matches are handed over once there are this many, while they are still in the first-level cache.
inline constexpr size_t match_block_size = 2048;

// Arrays that a kernel writes need this many spare items, as it stores whole vectors.
inline constexpr size_t vector_slack = 16;

// Kernels load whole vectors, so this many zeros follow a matrix's offsets and its indices.
inline constexpr size_t read_slack = 32;

// The room in which a batch is sorted into lists: their 20 arrays and 4 sizes.
template <class Ix>
inline constexpr size_t sorted_batch_bytes = 20 * (batch_size + vector_slack) * sizeof(Ix) +
                                             4 * sizeof(size_t);

// Row r is the ascending indices[offsets[r], offsets[r + 1]).
template <class Ix>
struct Rows {
  const Ix* offsets;
  const Ix* indices;

  // Of bit rows: each index is a word, and has these bits. The matches are the common bits.
  const uint64_t* bits = nullptr;
};

// What the traversal found: a run of matches for each pair that has any, in no particular order.
template <class Ix>
struct Runs {
  size_t count;
  Ix* pairs;    // each run's pair, counted within the batch
  Ix* starts;   // run r is the matches [starts[r], starts[r + 1]); starts[0] is 0
  Ix* held;     // each match's position among the held indices, unless only counting
  Ix* visited;  // and among the visited ones
};

// Remembers which indices the held row has. Each row takes fresh marker values, so nothing is
// cleared until they run out; while they last, a marker also tells its index's place in the row.
template <class Ix>
struct Accumulator {
  void* markers;       // one for each index or each slot of the hash table, and one more
  Ix* keys;            // the index in each slot; null if dense
  size_t slots;        // if hashed, a power of two at least twice the longest held row
  size_t marker_bits;  // 1 is a byte that is set for the row and cleared after it

  // The kernel's own, zero at first.
  const Ix* row;
  size_t length;
  uint64_t base;  // the row's first marker
  uint64_t next;
  bool numbered;  // its markers count up from the base, rather than all being the base
  unsigned hash_bits;
  size_t dirty_begin;
  size_t dirty_end;
};

// How each pair is intersected. The first rule that fits applies.
template <class Ix>
struct TraversalRules {
  // The driver, held and visited rows are those of symmetric operands: of the pairs (i,j) and
  // (j,i), take only the one that holds the longer row.
  bool symmetric;

  // Merge two rows that are both this short: four indices at a time, or a vector by VP2INTERSECT.
  Ix merge_limit;
  bool intersects;

  // Put off a pair whose visited row is longer than swap_floor + |held|, so that the caller can
  // come back with the roles swapped.
  bool swap_longer;
  Ix swap_floor;

  // Search for each held index in the visited row if |held| log |visited| < kappa |visited|.
  float kappa;

  // Search for each visited index in the held row, if the pairs to come do not pay for marking it.
  bool spare_marking;

  // Otherwise mark the held row in the accumulator and scan the visited one. Bit rows are only
  // scanned, and only counted.

  // Leave `held` and `visited` of the runs unwritten.
  bool count_only;
};

struct TraversalCounts {
  uint64_t merged;
  uint64_t intersected;
  uint64_t searched;
  uint64_t scanned;
  uint64_t resets;
};

template <class Ix>
struct Traversal {
  Rows<Ix> held;
  Rows<Ix> visited;
  TraversalRules<Ix> rules;
  Accumulator<Ix>* accumulator;
  TraversalCounts* counts;

  // Room for a batch of runs, and for a block of matches plus the most that one pair can have.
  Runs<Ix> runs;

  void* batch_room;  // of sorted_batch_bytes

  // Takes the runs found so far. It may throw.
  void (*deliver)(void* receiver, const Runs<Ix>& runs);
  void* receiver;
};

// Pair t is held row held_rows[t] with visited row visited_rows[t]. Equal held rows are adjacent.
// Both arrays go on with vector_slack more rows, which must be valid.
template <class Ix>
struct Batch {
  const Ix* held_rows;
  const Ix* visited_rows;
  size_t size;
};

template <class Ix>
struct MaskedKernels {
  // Delivers the batch's matches. Lists the pairs that it put off, and returns their number.
  size_t (*traverse)(const Traversal<Ix>& traversal, const Batch<Ix>& batch, Ix* put_off);

  // Writes the row of each of n entries from `first` on, and returns the last one's, which also
  // fills the slack. `row` is the first entry's row or any before it.
  Ix (*rows_of_entries)(const Ix* offsets, Ix row, Ix first, size_t n, Ix* rows);

  // Writes the position of each entry (rows[t], indices[t]), all of which exist.
  void (*locate)(const Rows<Ix>& matrix, const Ix* rows, const Ix* indices, size_t n,
                 Ix* positions);
};

}  // namespace tessera
