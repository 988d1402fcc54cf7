#include "ops/ewise/ranks.hpp"

#include <bit>

#include "algebra/value.hpp"
#include "kernels/kernel_set.hpp"

namespace tessera {
namespace {

// The entries that are taken together. Their rows take 4 KiB of stack, as a build in place may not
// fail for want of other room.
template <class Ix>
constexpr size_t most_entries = block_size * sizeof(uint32_t) / sizeof(Ix);

// Returns how many rows the entries are in.
template <class Ix>
size_t pair_rows(const Pattern& pattern, Range entries, const Pattern& other, RowPair<Ix>* pairs) {
  size_t n = 0;
  Index line = pattern.line_of_entry(entries.begin);
  RowCursor cursor(other, pattern.row_of_line(line));

  for (Index begin = entries.begin; begin < entries.end; ++line) {
    const Index end = std::min(pattern.offsets[line + 1], entries.end);
    const Range row = cursor.entries_of(pattern.row_of_line(line));
    pairs[n] = {static_cast<Ix>(begin), static_cast<Ix>(end), static_cast<Ix>(row.begin),
                static_cast<Ix>(row.end)};
    n += begin < end;
    begin = end;
  }

  // A long row spans many blocks, and each takes only its own part of the other.
  for (RowPair<Ix>* pair : {pairs, pairs + n - 1}) {
    if (pair->other_end - pair->other_begin < block_size) continue;

    const Range row{pair->other_begin, pair->other_end};
    pair->other_begin = other.columns.lower_bound(row, pattern.columns[pair->begin]);
    pair->other_end = other.columns.lower_bound(row, pattern.columns[pair->end - 1] + 1);
  }
  return n;
}

template <class Ix>
[[gnu::noinline]] void rank_by_rows(const Pattern& pattern, Range entries, const Pattern& other,
                                    Ix* found) {
  RowPair<Ix> pairs[most_entries<Ix>];
  const size_t n = pair_rows(pattern, entries, other, pairs);
  kernels<Ix>().rank(pairs, n, pattern.columns.as<Ix>(), other.columns.as<Ix>(), found);
}

// It does not apply if the other has far more entries there, or if the keys would be too long.
bool rank_by_merge(const Pattern& pattern, Range entries, const Pattern& other, uint32_t* found) {
  static_assert(block_size <= most_merged_entries);
  for (const Pattern* X : {&pattern, &other}) {
    if (X->is_hypersparse() || X->offsets.item_size() != sizeof(uint32_t)) return false;
  }
  if (pattern.nrows > narrow_index_limit) return false;

  const int column_bits = static_cast<int>(std::bit_width(pattern.ncols));
  const Index first_row = pattern.line_of_entry(entries.begin);
  const Index most_rows = std::min(Index{1} << (31 - column_bits), pattern.nrows - first_row);
  if (pattern.offsets[first_row + most_rows] < entries.end) return false;

  const Index near = first_row + std::min<Index>(most_rows, block_size);
  const Index end = pattern.offsets[near] >= entries.end ? near : first_row + most_rows;
  const Index last_row = pattern.offsets.lower_bound({first_row, end}, entries.end) - 1;

  const Range others{other.entries_before(first_row, pattern.columns[entries.begin]),
                     other.entries_before(last_row, pattern.columns[entries.end - 1] + 1)};
  if (others.size() > most_merged_others) return false;

  const auto run_of = [](const Pattern& X, Range own) {
    return EntryRun<uint32_t>{X.offsets.as<uint32_t>(), X.columns.as<uint32_t>(),
                              static_cast<uint32_t>(own.begin), static_cast<uint32_t>(own.size())};
  };
  kernels<uint32_t>().merge_ranks(run_of(pattern, entries), run_of(other, others),
                                  static_cast<uint32_t>(first_row), column_bits, found);
  return true;
}

template <class Ix>
void rank_by_kernel(const Pattern& pattern, Range entries, const Pattern& other, Index* ranks,
                    uint8_t* __restrict is_there) {
  Ix found[most_entries<Ix> + vector_slack];
  if constexpr (std::is_same_v<Ix, uint32_t>) {
    find_narrow_ranks(pattern, entries, other, found);
  } else {
    rank_by_rows(pattern, entries, other, found);
  }

  for (size_t k = 0; k < entries.size(); ++k) {
    ranks[k] = found[k] / 2;
    is_there[k] = found[k] % 2;
  }
}

// For arrays of two widths, or with numbers too large for the kernels of their width.
void rank_by_search(const Pattern& pattern, Range entries, const Pattern& other, Index* ranks,
                    uint8_t* is_there) {
  constexpr Index nearby = 8;
  RowPair<Index> pairs[most_entries<Index>];
  const size_t n = pair_rows(pattern, entries, other, pairs);

  for (size_t k = 0; k < n; ++k) {
    auto [p, end, q, other_end] = pairs[k];
    for (; p < end; ++p) {
      const Index column = pattern.columns[p];
      for (const Index far = q + nearby; q < other_end && other.columns[q] < column; ++q) {
        if (q == far) q = other.columns.lower_bound({q, other_end}, column) - 1;
      }
      *ranks++ = q;
      *is_there++ = q < other_end && other.columns[q] == column;
    }
  }
}

}  // namespace

bool has_narrow_ranks(const Pattern& pattern, const Pattern& other) {
  return pattern.columns.item_size() == sizeof(uint32_t) &&
         other.columns.item_size() == sizeof(uint32_t) &&
         std::max({pattern.ncols, pattern.entries(), other.entries()}) <= narrow_index_limit;
}

void find_narrow_ranks(const Pattern& pattern, Range entries, const Pattern& other,
                       uint32_t* found) {
  if (!rank_by_merge(pattern, entries, other, found)) rank_by_rows(pattern, entries, other, found);
}

void find_ranks(const Pattern& pattern, Range entries, const Pattern& other, Index* ranks,
                uint8_t* is_there) {
  if (has_narrow_ranks(pattern, other))
    return rank_by_kernel<uint32_t>(pattern, entries, other, ranks, is_there);

  const size_t width = pattern.columns.item_size();
  const bool is_wide = width == other.columns.item_size() && width == sizeof(uint64_t);
  const auto rank = is_wide ? rank_by_kernel<uint64_t> : rank_by_search;
  for (Index done = 0; done < entries.size(); done += most_entries<Index>) {
    const Index first = entries.begin + done;
    rank(pattern, {first, std::min(first + most_entries<Index>, entries.end)}, other, ranks + done,
         is_there + done);
  }
}

}  // namespace tessera
