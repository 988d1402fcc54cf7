#include "ops/index/sort.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "kernels/block/binary.hpp"
#include "plan/thresholds/index.hpp"
#include "runtime/radix_sort.hpp"
#include "runtime/threads.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

constexpr uint64_t sign_bit = uint64_t{1} << 63;

// A number that is in the same order among its like as the value is.
template <class T>
uint64_t rank_of(T x) {
  if constexpr (std::is_floating_point_v<T>) {
    const auto bits = std::bit_cast<uint64_t>(x + 0.0);  // which turns -0.0 into 0.0
    return (bits & sign_bit) != 0 ? ~bits : bits | sign_bit;
  } else {
    return static_cast<uint64_t>(x) ^ (std::is_signed_v<T> ? sign_bit : 0);
  }
}

// Puts the positions of one row after another in order. One for each thread.
class RowSorter {
 public:
  RowSorter(const Values& keys, const BinaryOp& before) : keys_(keys), before_(before) {}

  void sort(Range row, Index* positions) {
    if (before_.code >= Opcode::gt && before_.code <= Opcode::le)
      return sort_by_rank(row, positions);

    std::iota(positions, positions + row.size(), row.begin);
    scratch_.make_room(row.size());
    merge_sort(positions, row.size());
  }

 private:
  void sort_by_rank(Range row, Index* positions) {
    const bool descends = before_.code == Opcode::gt || before_.code == Opcode::ge;
    const size_t n = row.size();
    if (n == 0) return;

    // The ranks wait where the positions will go.
    visit_type(keys_.type, [&]<class T>(T) {
      if constexpr (!Complex<T>) {
        for (size_t k = 0; k < n; ++k) {
          const T x = *reinterpret_cast<const T*>(keys_.at(row.begin + k));
          const uint64_t rank = descends ? ~rank_of(x) : rank_of(x);
          positions[k] = std::isnan(x) ? UINT64_MAX : rank;
        }
      }
    });

    // Small integers and round numbers differ in few bits, which are all that has to be sorted.
    uint64_t differences = 0;
    for (size_t k = 1; k < n; ++k) differences |= positions[k] ^ positions[0];
    const int shift = differences != 0 ? std::countr_zero(differences) : 0;

    if (differences >> shift <= UINT32_MAX && n <= UINT32_MAX) {
      sort_ranks(short_keys_, row, shift, differences, positions);
    } else {
      sort_ranks(long_keys_, row, shift, differences, positions);
    }
  }

  template <class Key>
  static void sort_ranks(Buffer<Keyed<Key>>& keys, Range row, int shift, uint64_t differences,
                         Index* ranks) {
    const size_t n = row.size();
    keys.make_room(std::bit_ceil(2 * n));
    for (size_t k = 0; k < n; ++k)
      keys[k] = {static_cast<Key>((ranks[k] & differences) >> shift), static_cast<Key>(k)};

    const Keyed<Key>* sorted = radix_sort(keys.data(), keys.data() + n, n);
    for (size_t k = 0; k < n; ++k) ranks[k] = row.begin + sorted[k].ordinal;
  }

  bool holds(Index p, Index q) const {
    bool result = false;
    map(before_, &result, keys_.at(p), keys_.at(q), 1);
    return result;
  }

  // Unlike std::sort, this stays within the array whatever the operator answers.
  void merge_sort(Index* positions, Index n) {
    if (n < 2) return;

    const Index half = n / 2;
    merge_sort(positions, half);
    merge_sort(positions + half, n - half);

    std::copy_n(positions, half, scratch_.data());
    for (Index left = 0, right = half, to = 0; left < half; ++to) {
      const bool overtakes = right < n && holds(positions[right], scratch_[left]);
      positions[to] = overtakes ? positions[right++] : scratch_[left++];
    }
  }

  const Values& keys_;
  const BinaryOp& before_;
  Buffer<Keyed<uint32_t>> short_keys_;
  Buffer<Keyed<uint64_t>> long_keys_;
  Buffer<Index> scratch_;
};

}  // namespace

SortedRows sort_rows(const Matrix& given, const BinaryOp& before) {
  const Matrix A = compressed(given);
  const Pattern& pattern = *A.pattern;
  const Matrix keys = cast(A, before.x);

  IndexArray packed(A.entries(), pattern.ncols);
  const auto values = A.is_iso() ? nullptr : share<Values>(A.type(), A.entries());
  const auto columns = share<Values>(type_of<Index>(), A.entries());

  // Each chunk of entries takes the rows that start in it.
  const auto sort_chunk = [&](Range entries) {
    RowSorter sorter(*keys.values, before);
    const Range all{0, pattern.lines()};
    const Index end = pattern.offsets.lower_bound(all, entries.end);

    for (Index line = pattern.offsets.lower_bound(all, entries.begin); line < end; ++line) {
      const Range row = pattern.line_entries(line);
      auto* const order = reinterpret_cast<Index*>(columns->at(row.begin));
      sorter.sort(row, order);

      if (values) gather(values->at(row.begin), A.values->at(0), A.type()->size, order, row.size());
      for (Index k = 0; k < row.size(); ++k) {
        order[k] = pattern.columns[order[k]];
        packed.set(row.begin + k, k);
      }
    }
  };
  parallel_for(A.entries(), sort_chunk, threshold::sort::nanoseconds_per_entry);

  const auto [nrows, ncols] = A.shape();
  const PatternPtr result =
      pattern.is_hypersparse()
          ? pattern_from_runs(nrows, ncols, pattern.names, pattern.offsets, std::move(packed))
          : pattern_from_offsets(nrows, ncols, pattern.offsets.copy(A.entries()),
                                 std::move(packed));
  return {{result, values ? values : A.values}, {result, columns}};
}

}  // namespace tessera
