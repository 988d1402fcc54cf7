#include "kernels/simd/ranks.hpp"
#include "kernels/spgemm/parts.hpp"
#include "kernels/spgemm/row_walk.hpp"

namespace tessera::TESSERA_ISA {
namespace {

constexpr size_t usual_terms = few_terms / 2;

template <bool has_factors>
void expand(ShortRows<Ix>& __restrict block) {
  const ProductRow<Ix> row = block.entries;
  const size_t entries = row.end - row.first;

  // Before each entry: the terms, and above them the number of long rows of B.
  constexpr uint32_t long_row = 1 << 16;
  uint32_t before[block_entries + 1];
  uint32_t long_rows = 0;
  uint32_t n = 0;
  size_t done = 0;

  for (; done < entries && n <= block_terms; ++done) {
    const size_t p = row.first + done;
    __builtin_prefetch(row.indices + partner_of(row, p + 2 * rows_ahead).begin);
    before[done] = n + long_rows;

    const Entries partner = partner_of(row, p);
    const size_t length = partner.end - partner.begin;
    if (length > few_terms) [[unlikely]] {
      long_rows += long_row;
      continue;
    }

    size_t k = 0;
    do {
      store(block.columns + n + k, load(row.indices + partner.begin + k));
      if constexpr (has_factors) {
        store(block.in_a + n + k, splat(static_cast<Ix>(p)));
        store(block.in_b + n + k, iota() + static_cast<Ix>(partner.begin + k));
      }
      k += lanes;
    } while (k < length);
    n += length;
  }
  before[done] = n + long_rows;

  size_t line = 0;
  uint32_t start = 0;
  for (; line < block.lines && block.starts[line + 1] <= done; ++line) {
    const uint32_t end = before[block.starts[line + 1]];
    block.is_long[line] = end - start > few_terms;
    block.starts[line] = start % long_row;
    start = end;
  }
  block.starts[line] = start % long_row;
  block.lines = line;
}

// Gives each of n keys `first` plus the number of the m items that are less. Neither is over
// `most`.
template <size_t most>
[[gnu::always_inline]] inline void rank(const Ix* keys, size_t n, const Ix* items, size_t m,
                                        Ix first, Ix* ranks) {
  const size_t compared = lanes > 1 ? most : m;
  Ix padded[most];
  for (Ix k = 0; k < compared; k += lanes) {
    const Mask is_item = less(iota() + k, splat(static_cast<Ix>(m)));
    store(padded + k, select(is_item, load(items + k), splat(past_indices)));
  }

  // Or the compiler would pick the lanes out of the register, at twice the cost of a load.
  asm("" : "+m"(padded));

  for (size_t k = 0; k < (lanes > 1 ? most : n); k += lanes)
    store(ranks + k, count_lesser(padded, compared, load(keys + k), splat(first)));
}

[[gnu::always_inline]] inline void rank_line(ShortRows<Ix>& block, size_t line, const Ix* items,
                                             size_t m, Ix first) {
  const size_t start = block.starts[line];
  const size_t n = block.starts[line + 1] - start;
  if (n <= usual_terms) {
    rank<usual_terms>(block.columns + start, n, items, m, first, block.places + start);
  } else {
    rank<few_terms>(block.columns + start, n, items, m, first, block.places + start);
  }
}

// Each column goes to the place of its rank, which its repeats share, and then the gaps are closed.
void list(ShortRows<Ix>& __restrict block, size_t first, size_t end, Ix* __restrict to) {
  const uint32_t* const starts = block.starts;
  Ix* const sorted = block.in_a;

  for (size_t t = starts[first]; t < starts[end]; t += lanes)
    store(sorted + t, splat(past_indices));
  for (size_t line = first; line < end; ++line) {
    rank_line(block, line, block.columns + starts[line], starts[line + 1] - starts[line],
              starts[line]);
  }

#pragma GCC unroll 4
  for (size_t t = starts[first]; t < starts[end]; ++t) sorted[block.places[t]] = block.columns[t];

  for (size_t line = first; line < end; ++line) {
    const Ix n = starts[line + 1] - starts[line];
    const Ix looked_at = lanes > 1 ? larger<Ix>(n, usual_terms) : n;
    Ix found = 0;
    for (Ix k = 0; k < looked_at; k += lanes) {
      const Vec some = load(sorted + starts[line] + k);
      const Mask is_column = less(iota() + k, splat(n)) & less(some, splat(past_indices));
      compress_store(to + 1 + found, some, is_column);
      found += count(is_column);
    }
    *to = found;
    to += 1 + found;
  }
}

void locate(ShortRows<Ix>& __restrict block, size_t first, size_t end, const Ix* columns,
            const uint32_t* bounds) {
  for (size_t line = first; line < end; ++line, ++bounds) {
    const Ix size = bounds[1] - bounds[0];
    if (lanes < usual_terms || block.starts[line + 1] - block.starts[line] > lanes) {
      rank_line(block, line, columns + bounds[0], size, bounds[0]);
      continue;
    }

    const size_t start = block.starts[line];
    const Vec own =
        select(less(iota(), splat(size)), load(columns + bounds[0]), splat(past_indices));
    store(block.places + start, count_lesser(own, load(block.columns + start), splat(bounds[0])));
  }
}

}  // namespace

const ShortRowKernels<Ix> short_row_kernels = {expand<false>, expand<true>, list, locate};

}  // namespace tessera::TESSERA_ISA
