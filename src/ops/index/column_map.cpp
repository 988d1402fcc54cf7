#include "ops/index/column_map.hpp"

#include "plan/thresholds/index.hpp"
#include "runtime/threads.hpp"
#include "storage/tuples.hpp"

namespace tessera {

ColumnMap::ColumnMap(const IndexList& list, Index ncols, Index work)
    : list_(list), keeps_all_(list.is_searchable() && list.size() == ncols) {
  const bool is_worth_a_table = !list.is_identity() &&
                                ncols / threshold::column_map::widest_table <= work &&
                                (list.bytes() > 0 || ncols <= work) && list.size() < unlisted;
  if (is_worth_a_table && fill_table(ncols)) {
    keeps_all_ = list.size() == ncols;
    return;
  }
  if (list.is_searchable()) return;

  Buffer<Index> columns(list.size());
  Buffer<Index> places(list.size());
  for (Index k = 0; k < list.size(); ++k) std::tie(columns[k], places[k]) = std::pair(list[k], k);

  const bool yes = true;
  const Tuples tuples{columns.data(), places.data(), &yes, type_of<bool>(), list.size(), true};
  inverse_ = build(ncols, list.size(), tuples, std::nullopt).pattern;
  inverse_lines_.emplace(*inverse_, work);
}

bool ColumnMap::fill_table(Index ncols) {
  table_ = Buffer<uint32_t>(ncols);
  uint32_t* const table = table_.data();
  parallel_for(
      ncols, [=](Range range) { std::fill_n(table + range.begin, range.size(), unlisted); }, 0.2);

  parallel_for(list_.size(), [&](Range range) {
    for (Index k = range.begin; k < range.end; ++k) {
      __atomic_store_n(table + list_[k], k, __ATOMIC_RELAXED);
    }
  });

  std::atomic<Index> unused = 0;
  parallel_for(
      ncols,
      [&](Range range) { unused += std::count(table + range.begin, table + range.end, unlisted); },
      0.2);
  if (ncols - unused < list_.size()) table_ = {};
  return table_.size() > 0;
}

bool ColumnMap::searches(Range entries) const {
  return list_.size() < entries.size() / threshold::column_map::entries_per_search;
}

Range ColumnMap::places_of(Index column) const {
  const Index line = inverse_lines_->line_of(column);
  return line != absent ? inverse_->line_entries(line) : Range{};
}

size_t ColumnMap::count_by_inverse(const Pattern& A, Range entries) const {
  size_t n = 0;
  for (Index p = entries.begin; p < entries.end; ++p) n += places_of(A.columns[p]).size();
  return n;
}

template <class Key>
size_t ColumnMap::find_any(const Pattern& A, Range entries, Buffer<Keyed<Key>>& found) const {
  const Index first = entries.begin;
  size_t n = 0;
  const auto make_room = [&](Index most) {
    if (2 * most + 2 > found.size())
      found.make_room(std::bit_ceil(2 * std::max(most + 1, longest_quick)));
  };
  const auto note = [&](Index place, Index p) {
    found[n] = {static_cast<Key>(place), static_cast<Key>(p - first)};
  };

  if (searches(entries)) {
    make_room(list_.size());
    for (Index k = 0; k < list_.size(); ++k) {
      const Index p = A.columns.find(entries, list_[k]);
      note(k, p);
      n += p != absent;
    }
    return n;
  }

  if (!inverse_) {
    make_room(entries.size());
    A.columns.visit([&, table = table_.data()](const auto* columns) {
      for (Index p = entries.begin; p < entries.end; ++p) {
        const Index place = table != nullptr ? table[columns[p]] : list_.find(columns[p]);
        note(place, p);
        n += place < list_.size();
      }
    });
    return n;
  }

  make_room(list_.size());
  for (Index p = entries.begin; p < entries.end; ++p) {
    const Range places = places_of(A.columns[p]);
    for (Index q = places.begin; q < places.end; ++q, ++n) note(inverse_->columns[q], p);
  }
  return n;
}

template size_t ColumnMap::find_any(const Pattern&, Range, Buffer<Keyed<uint32_t>>&) const;
template size_t ColumnMap::find_any(const Pattern&, Range, Buffer<Keyed<Index>>&) const;

}  // namespace tessera
