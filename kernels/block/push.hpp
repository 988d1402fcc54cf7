#pragma once

// The loops of a push that serve every semiring, at either width of index.

#include <algorithm>
#include <atomic>
#include <utility>

#include "kernels/block/vector_terms.hpp"
#include "runtime/memory.hpp"
#include "runtime/prefetch.hpp"

namespace tessera {

// The rows of some entries of x. Finding a block of them before any is read lets the cache misses
// overlap.
struct RowBlock {
  size_t size;
  Index in_x[block_size];
  Range entries[block_size];
};

// Sets the mark of each column in the rows.
template <class Ix>
void mark_rows(const RowBlock& block, const Ix* columns, uint8_t* __restrict marks) {
  // How many rows ahead, and how much of each, is fetched while one is read.
  constexpr size_t rows_ahead = 8;
  constexpr size_t bytes_ahead = 512;

  for (size_t r = 0; r < block.size; ++r) {
    if (r + rows_ahead < block.size) {
      const Range ahead = block.entries[r + rows_ahead];
      const size_t bytes = std::min(ahead.size() * sizeof(Ix), bytes_ahead);
      for (size_t at = cache_line; at < bytes + cache_line; at += cache_line) {
        prefetch(reinterpret_cast<const char*>(columns + ahead.begin) + std::min(at, bytes));
      }
    }

    const Range row = block.entries[r];
#pragma GCC unroll 4
    for (Index p = row.begin; p < row.end; ++p) marks[columns[p]] = 1;
  }
}

// Lists the rows' terms. hand_over() must empty the list, and is called whenever that is nearly
// full. `columns` has `entries` items.
template <bool has_values, class Ix, class HandOver>
void push_terms(const RowBlock& block, const Ix* columns, Index entries, VectorTerms& terms,
                const HandOver& hand_over) {
  // Rows that are at most this long are listed without a loop, whose end could not be predicted.
  constexpr Index short_row = 8;

  size_t n = terms.size;
  const auto list = [&](Index in_x, Index first, Index length) {
    for (Index k = 0; k < length; ++k) {
      terms.places[n + k] = columns[first + k];
      if constexpr (has_values) terms.in_x[n + k] = in_x;
      if constexpr (has_values) terms.in_A[n + k] = first + k;
    }
  };

  for (size_t r = 0; r < block.size; ++r) {
    Range row = block.entries[r];
    if (row.size() <= short_row && row.begin + short_row <= entries) {
      list(block.in_x[r], row.begin, short_row);
      n += row.size();
      row.begin = row.end;
    }

    while (n + short_row > block_size || row.size() > 0) {
      const Index length = std::min(row.size(), block_size - n);
      list(block.in_x[r], std::exchange(row.begin, row.begin + length), length);
      n += length;
      if (n + short_row <= block_size) continue;

      terms.size = std::exchange(n, 0);
      hand_over();
    }
  }
  terms.size = n;
}

// Puts a term in those sums of a row's columns that it is better than. If they are shared, other
// threads may do the same.
template <class T, class Ix, class Order>
void push_extreme(T term, const Ix* columns, Range row, T* sums, bool are_shared, Order is_better) {
  for (Index p = row.begin; p < row.end; ++p) {
    if (!are_shared) {
      T& own = sums[columns[p]];
      own = is_better(term, own) ? term : own;
      continue;
    }

    const std::atomic_ref<T> sum(sums[columns[p]]);
    T known = sum.load(std::memory_order_relaxed);
    while (is_better(term, known) &&
           !sum.compare_exchange_weak(known, term, std::memory_order_relaxed)) {
    }
  }
}

}  // namespace tessera
