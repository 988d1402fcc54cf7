#pragma once

// Finding the entries of one pattern in another.

#include <cstddef>
#include <cstdint>

namespace tessera {

// Some ascending columns of the one, and the same row of the other. Only the first is never empty.
template <class Ix>
struct RowPair {
  Ix begin;
  Ix end;
  Ix other_begin;
  Ix other_end;
};

// For each column of n pairs, in turn: twice the first position in the other row that has no lesser
// column, plus 1 if that is the same one. It reads no padding, and may write vector_slack more.
template <class Ix>
using RankKernel = void (*)(const RowPair<Ix>* pairs, size_t n, const Ix* columns, const Ix* others,
                            Ix* ranks);

// Consecutive entries of a pattern that stores every row.
template <class Ix>
struct EntryRun {
  const Ix* offsets;
  const Ix* columns;
  Ix begin;
  Ix size;
};

inline constexpr size_t most_merged_entries = 256;
inline constexpr size_t most_merged_others = 768;

// The same ranks by one merge that knows no rows. An entry's key is its row less `first_row`, which
// is at most that of the first, above `column_bits` bits of column; it must be under 2^31 - 1. The
// run of the other has all its entries from the first one's place to the last one's.
template <class Ix>
using MergeKernel = void (*)(const EntryRun<Ix>& run, const EntryRun<Ix>& other, Ix first_row,
                             int column_bits, Ix* ranks);

}  // namespace tessera
