#pragma once

#include <optional>

#include "plan/model/profile.hpp"
#include "runtime/prefetch.hpp"
#include "runtime/radix_sort.hpp"
#include "storage/index_list.hpp"
#include "storage/line_finder.hpp"

namespace tessera {

// Says where in a list each column of a matrix stands, for an extract that reads about `work`
// entries.
class ColumnMap {
 public:
  ColumnMap(const IndexList& list, Index ncols, Index work);

  // Whether each column is in the list just once.
  bool keeps_all() const { return keeps_all_; }

  // Starts to fetch what some entries will look up.
  void fetch(const Pattern& A, Range entries) const {
    constexpr Index most_fetched = 16;
    if (table_.size() <= largest_cached_) return;

    const Index end = std::min(entries.end, entries.begin + most_fetched);
    for (Index p = entries.begin; p < end; ++p) prefetch(&table_[A.columns[p]]);
  }

  // Lists the places that one row's entries go to, each with its entry counted from the first: in
  // order, if the list ascends. Returns how many there are, and leaves room for as many again.
  template <class Key>
  size_t find(const Pattern& A, Range entries, Buffer<Keyed<Key>>& found) const {
    if (!is_quick(entries) || found.size() < 2 * longest_quick) return find_any(A, entries, found);

    Keyed<Key>* const to = found.data();
    size_t n = 0;
    for (Index p = entries.begin; p < entries.end; ++p) {
      const uint32_t place = table_[A.columns[p]];
      to[n] = {place, static_cast<Key>(p - entries.begin)};
      n += place != unlisted;
    }
    return n;
  }

  // Just how many there are.
  template <class Key>
  size_t count(const Pattern& A, Range entries, Buffer<Keyed<Key>>& room) const {
    if (inverse_ && !searches(entries)) return count_by_inverse(A, entries);
    if (!is_quick(entries)) return find_any(A, entries, room);

    size_t n = 0;
    for (Index p = entries.begin; p < entries.end; ++p) n += table_[A.columns[p]] != unlisted;
    return n;
  }

 private:
  static constexpr uint32_t unlisted = UINT32_MAX;
  static constexpr Index longest_quick = 32;

  // The table shares the cache with the rows that are read and written.
  Index largest_cached_ = static_cast<Index>(profile().private_cache_bytes) / 4 / sizeof(uint32_t);

  // A short row goes straight through the table.
  bool is_quick(Range entries) const {
    return table_.size() > 0 && entries.size() <= longest_quick;
  }

  // Whether the row is searched for each listed column, rather than scanned.
  bool searches(Range entries) const;

  // Where the places of a column stand in `inverse_`.
  Range places_of(Index column) const;

  // Repeated columns can ask for more entries than could ever be listed.
  size_t count_by_inverse(const Pattern& A, Range entries) const;

  template <class Key>
  size_t find_any(const Pattern& A, Range entries, Buffer<Keyed<Key>>& found) const;

  // False if the list repeats a column.
  bool fill_table(Index ncols);

  const IndexList& list_;
  bool keeps_all_;

  // The place of each column; or else row c of `inverse_` has the places of column c. With neither,
  // the list is searched.
  Buffer<uint32_t> table_;
  PatternPtr inverse_;
  std::optional<LineFinder> inverse_lines_;
};

}  // namespace tessera
