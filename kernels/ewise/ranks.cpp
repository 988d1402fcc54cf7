#include "kernels/simd/ranks.hpp"
#include "kernels/ewise/parts.hpp"
#include "kernels/simd/entry_rows.hpp"

namespace tessera::TESSERA_ISA {
namespace {

// A row that is this many times as long as the one that asks is searched, and not passed.
constexpr Ix longest_passed = 4 * lanes;

// Compares a vector of columns with every one of up to `most` others.
template <Ix most>
void compare(Vec columns, const Ix* others, Ix n, Vec& lesser, Mask& is_there) {
  const Mask inside = first_lanes(n);
  Ix some[lanes];
  store(some, select(inside, load(others, inside), splat(past_indices)));

#pragma GCC unroll 16
  for (Ix k = 0; k < most; ++k) {
    lesser += one_if_less(splat(some[k]), columns);
    is_there = is_there | equal(splat(some[k]), columns);
  }
}

void pass_row(RowPair<Ix> pair, const Ix* columns, const Ix* others, Ix* ranks) {
  constexpr Ix short_row = (lanes + 1) / 2;
  Ix q = pair.other_begin;

  for (Ix p = pair.begin; p < pair.end; p += lanes, ranks += lanes) {
    const Vec own = load(columns + p, first_lanes(smaller(pair.end - p, lanes)));
    const Ix last = columns[smaller(p + lanes, pair.end) - 1];

    Vec lesser = splat(q);
    Mask is_there = less(splat(0), splat(0));
    for (; q < pair.other_end; q += lanes) {
      const Ix left = pair.other_end - q;
      if (left <= short_row) {
        compare<short_row>(own, others + q, left, lesser, is_there);
        break;
      }

      compare<lanes>(own, others + q, smaller(left, lanes), lesser, is_there);
      if (left <= lanes || others[q + lanes - 1] > last) break;
    }
    store(ranks, lesser + lesser + select(is_there, splat(1), splat(0)));
  }
}

void merge_row(RowPair<Ix> pair, const Ix* columns, const Ix* others, Ix* ranks) {
  Ix p = pair.begin;
  Ix q = pair.other_begin;
  while (p < pair.end && q < pair.other_end) {
    const Ix own = columns[p];
    const Ix other = others[q];
    ranks[p - pair.begin] = 2 * q + (own == other);
    p += own <= other;
    q += other <= own;
  }
  for (; p < pair.end; ++p) ranks[p - pair.begin] = 2 * q;
}

void search_row(RowPair<Ix> pair, const Ix* columns, const Ix* others, Ix* ranks) {
  for (Ix p = pair.begin; p < pair.end; ++p) {
    const Ix column = columns[p];
    Ix q = pair.other_begin;
    for (Ix size = pair.other_end - q; size > 1; size -= size / 2) {
      q = others[q + size / 2] <= column ? q + size / 2 : q;
    }
    *ranks++ = 2 * (q + (others[q] < column)) + (others[q] == column);
  }
}

// It may write a vector more.
void list_keys(const EntryRun<Ix>& run, Ix first_row, int column_bits, Ix* keys) {
  if (run.size == 0) return;
  rows_of_entries(run.offsets, first_row, run.begin, run.size, keys);

  const Ix* const columns = run.columns + run.begin;
  const Ix size = run.size;
  for (Ix k = 0; k < size; k += lanes) {
    __builtin_prefetch(columns + k + 2 * most_merged_entries);
    const Vec rows = load(keys + k) - first_row;
    store(keys + k, rows << column_bits | load(columns + k, first_lanes(smaller(size - k, lanes))));
  }
}

}  // namespace

// Each step compares a vector of each, and moves on in the one that ends lower.
void merge_ranks(const EntryRun<Ix>& run, const EntryRun<Ix>& other, Ix first_row, int column_bits,
                 Ix* ranks) {
  if (run.size == 0) return;

  Ix keys[most_merged_entries + 2 * lanes];
  Ix others[most_merged_others + 2 * lanes];
  list_keys(run, first_row, column_bits, keys);
  list_keys(other, first_row, column_bits, others);

  const Ix size = run.size;
  store(keys + size, splat(keys[size - 1]));
  store(others + other.size, splat(past_indices));

  Vec before = splat(0);
  for (Ix p = 0, q = 0; p < size && q <= other.size;) {
    const Vec lesser = count_lesser(load(others + q), load(keys + p), before);
    store(ranks + p, lesser);

    const Ix passed = -static_cast<Ix>(others[q + lanes - 1] < keys[p + lanes - 1]);
    q += lanes & passed;
    p += lanes & ~passed;
    before = (lesser & passed) | (splat(q) & ~passed);
  }

  for (Ix p = 0; p < size; p += lanes) {
    const Mask is_there = equal(look_up(others, ranks + p, lanes), load(keys + p));
    const Vec rank = load(ranks + p) + other.begin;
    store(ranks + p, rank + rank + select(is_there, splat(1), splat(0)));
  }
}

void rank_rows(const RowPair<Ix>* pairs, size_t n, const Ix* columns, const Ix* others, Ix* ranks) {
  for (size_t k = 0; k < n; ++k) {
    const RowPair<Ix> pair = pairs[k];
    const Ix size = pair.end - pair.begin;

    if ((pair.other_end - pair.other_begin) / longest_passed > size) {
      search_row(pair, columns, others, ranks);
    } else if (lanes == 1) {
      merge_row(pair, columns, others, ranks);
    } else {
      pass_row(pair, columns, others, ranks);
    }
    ranks += size;
  }
}

}  // namespace tessera::TESSERA_ISA
