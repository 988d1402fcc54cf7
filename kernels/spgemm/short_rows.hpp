#pragma once

// Rows of a product that have few terms, a block of them at a time: expand, sort, compress. Each
// step is one loop over many rows, with no branch on a column or on a usual row's length.

#include "kernels/spgemm/rows.hpp"

namespace tessera {

// A row with more terms is long, and is left to the caller.
inline constexpr size_t few_terms = 32;

// A block takes up to so many lines and entries of A, and ends once it has so many terms.
inline constexpr size_t block_lines = 128;
inline constexpr size_t block_entries = 384;
inline constexpr size_t block_terms = few_terms * few_terms;

template <class Ix>
struct ShortRows {
  static constexpr size_t room = block_terms + 2 * few_terms + vector_slack;

  // Consecutive lines of A, none with more than few_terms entries. Line l starts at the entry
  // starts[l] of these, and once it is expanded at the term starts[l].
  ProductRow<Ix> entries;
  size_t lines;
  uint32_t starts[block_lines + 1];

  uint8_t is_long[block_lines];

  // Of each term. A long line may lack some.
  Ix columns[room];
  Ix in_a[room];
  Ix in_b[room];
  Ix places[room];
};

template <class Ix>
struct ShortRowKernels {
  // Lists the terms of as many lines as fit, and at least one.
  void (*expand)(ShortRows<Ix>& block);
  void (*expand_with_factors)(ShortRows<Ix>& block);

  // For the short lines from `first` to before `end`: writes each one's number of columns, and then
  // those. It may write few_terms more, and overwrites in_a.
  void (*list)(ShortRows<Ix>& block, size_t first, size_t end, Ix* to);

  // For the same, where the k-th has the columns [bounds[k], bounds[k + 1]): finds each term's
  // place among them all.
  void (*locate)(ShortRows<Ix>& block, size_t first, size_t end, const Ix* columns,
                 const uint32_t* bounds);
};

}  // namespace tessera
