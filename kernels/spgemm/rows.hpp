#pragma once

// A product that follows no mask, a row at a time (Gustavson's method). One pass finds each row's
// columns, and knows nothing of values. A second adds the terms up in that pattern.

#include "kernels/spgemm/masked.hpp"

namespace tessera {

// The entries [first, end) of A, which are one row. Each takes the row partners[entry] of B.
template <class Ix>
struct ProductRow {
  size_t first;
  size_t end;
  const Ix* partners;

  // Of B. The width of its offsets is its own, so the entries may outnumber what an Ix can count.
  const void* offsets;
  bool has_wide_offsets;
  const Ix* indices;
};

// The terms of a row, and if it has any, the columns that they span. Tables are indexed from
// `lowest`, so a banded matrix needs only the band's width.
template <class Ix>
struct RowExtent {
  uint64_t terms;
  Ix lowest;
  Ix span;
};

// What a free slot of a hash table holds.
template <class Ix>
inline constexpr Ix no_column = ~Ix{0};

// Those that find a row's columns return how many there are, and may write vector_slack more. They
// leave their tables as they found them: zeros, or no_column.
template <class Ix>
struct SymbolicKernels {
  RowExtent<Ix> (*measure)(const ProductRow<Ix>& row);

  // One row of B after another. `room` is as large as `columns`.
  size_t (*merge)(const ProductRow<Ix>& row, Ix* room, Ix* columns);

  // A byte for each column of the span, rounded up to 64.
  size_t (*flag)(const ProductRow<Ix>& row, const RowExtent<Ix>& extent, uint8_t* flags,
                 Ix* columns);

  // A bit for each column of the span, and a byte for each word of those, rounded up to 64.
  size_t (*mark)(const ProductRow<Ix>& row, const RowExtent<Ix>& extent, uint64_t* words,
                 uint8_t* flags, Ix* columns);

  // These two leave the columns unsorted. The table has 2^bits slots, at least 64 and twice as many
  // as columns. The first tries a slot at a time, and the second a vector of them.
  size_t (*hash)(const ProductRow<Ix>& row, Ix* table, int bits, Ix* columns);
  size_t (*probe)(const ProductRow<Ix>& row, Ix* table, int bits, Ix* columns);
};

// A row of the product whose columns are known.
template <class Ix>
struct KnownRow {
  const Ix* columns;
  size_t size;
  Ix lowest;       // of its terms
  bool is_masked;  // some terms are at other columns
};

inline constexpr size_t listed_terms = 256;

// Terms, each with its two factors and the sum that it goes to.
template <class Ix>
struct TermList {
  size_t size;
  uint64_t in_a[listed_terms + vector_slack];
  uint64_t in_b[listed_terms + vector_slack];
  uint64_t sums[listed_terms + vector_slack];

  // Takes the terms away.
  void (*empty)(void* owner);
  void* owner;
};

// These add a row's terms to a list, its first column having the sum `first_sum`.
template <class Ix>
struct ListingKernels {
  // By a table with an item for each column of the span, which may hold anything.
  void (*by_table)(const ProductRow<Ix>& row, const KnownRow<Ix>& known, Ix* table, Ix first_sum,
                   TermList<Ix>& list);

  // By a hash table of 2^bits slots, at least twice as many as columns.
  void (*by_hash)(const ProductRow<Ix>& row, const KnownRow<Ix>& known, Ix* table, int bits,
                  Ix first_sum, TermList<Ix>& list);

  void (*by_search)(const ProductRow<Ix>& row, const KnownRow<Ix>& known, Ix first_sum,
                    TermList<Ix>& list);
};

}  // namespace tessera
