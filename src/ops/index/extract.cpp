// Each place of the result is looked up in A where the result is likely to be dense. Otherwise the
// chosen rows of A are scanned, and each entry is sent to the columns that ask for it.

#include "ops/index/extract.hpp"

#include <span>
#include "ops/index/column_map.hpp"
#include "plan/thresholds/index.hpp"
#include "runtime/counters.hpp"
#include "runtime/prefetch.hpp"
#include "storage/assembly.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

// This many rows are found before any is read, so that their cache misses overlap.
constexpr Index batch_of_rows = 32;

// Sets the flags and positions of n places in one row, from the list's k-th column on.
void look_up(const Pattern& A, Index row, const IndexList& columns, Index k, size_t n,
             uint8_t* __restrict flags, Index* __restrict positions) {
  if (A.is_dense()) {
    const Index start = row * A.ncols;
    for (size_t t = 0; t < n; ++t) positions[t] = start + columns[k + t];
    if (!A.is_full()) gather(flags, A.flags.data(), 1, positions, n);
    return;
  }

  const Range entries = A.row_entries(row);
  for (size_t t = 0; t < n; ++t) {
    const Index position = A.columns.find(entries, columns[k + t]);
    flags[t] = position != absent;
    positions[t] = position != absent ? position : 0;
  }
}

Matrix look_up_all(const Matrix& A, const IndexList& rows, const IndexList& columns) {
  const Shape shape{rows.size(), columns.size()};
  const Pattern& pattern = *A.pattern;
  if (pattern.is_full() && A.is_iso()) return {full_pattern(shape), A.values};

  // The larger array comes first, so that a result that cannot fit takes nothing.
  const auto values = A.is_iso() ? nullptr : share<Values>(A.type(), shape.places());
  Buffer<uint8_t> flags;
  if (!pattern.is_full()) flags = Buffer<uint8_t>(shape.places());

  parallel_for(shape.places(), [&](Range range) {
    Index i = range.begin / shape.ncols;
    Index j = range.begin % shape.ncols;
    for (Index first = range.begin; first < range.end;) {
      const size_t n = std::min({Index{block_size}, range.end - first, shape.ncols - j});
      uint8_t* const own_flags = pattern.is_full() ? nullptr : &flags[first];

      if (pattern.is_dense() && columns.is_range()) {
        const Index start = rows[i] * pattern.ncols + columns[j];
        if (own_flags != nullptr) std::memcpy(own_flags, &pattern.flags[start], n);
        if (values) std::memcpy(values->at(first), A.values->at(start), n * A.type()->size);
      } else if (pattern.is_dense() && columns.items() != nullptr) {
        const Index start = rows[i] * pattern.ncols;
        const Index* wanted = columns.items() + j;
        if (own_flags != nullptr) gather(own_flags, &pattern.flags[start], 1, wanted, n);
        if (values) gather(values->at(first), A.values->at(start), A.type()->size, wanted, n);
      } else {
        Index positions[block_size];
        look_up(pattern, rows[i], columns, j, n, own_flags, positions);
        if (values) gather(values->at(first), A.values->data.data(), A.type()->size, positions, n);
      }

      first += n;
      j += n;
      if (j == shape.ncols) std::tie(i, j) = std::pair(i + 1, 0);
    }
  });
  if (pattern.is_full()) return {full_pattern(shape), values};

  const Index entries = count_flags(flags);
  return {bitmap_pattern(shape, std::move(flags), entries), values ? values : A.values};
}

// A row of the result, and the entries of A that it is made from, which may be none.
struct Pick {
  Index row;
  Range entries;
};

// From one end to the other of a list that is in order, or else the whole dimension.
Range span_of(const IndexList& list, Index dimension) {
  if (!list.is_searchable()) return {0, dimension};

  const auto [lowest, highest] = std::minmax({list[0], list[list.size() - 1]});
  return {lowest, highest + 1};
}

// A short list is followed anyway, and needs no search.
Range lines_spanned(const Pattern& A, const IndexList& rows) {
  return rows.is_searchable() && rows.size() > 2 ? A.lines_within(span_of(rows, A.nrows))
                                                 : Range{0, A.lines()};
}

// The picks in order. They go through the list or through the stored rows that it spans, whichever
// are fewer.
class Picks {
 public:
  Picks(const Pattern& A, const IndexList& rows, const IndexList& columns)
      : A_(A),
        rows_(rows),
        stored_(lines_spanned(A, rows)),
        columns_(span_of(columns, A.ncols)),
        shortest_cut_(columns.is_all(A.ncols) ? absent
                      : columns.is_range()    ? 0
                                              : threshold::extract::shortest_cut_row),
        follows_list_(rows.size() <= stored_.size() || !rows.is_searchable()),
        size_(follows_list_ ? rows.size() : stored_.size()),
        lines_(A, follows_list_ ? size_ : 0) {
    count(Counter::lines_searched, size_);
  }

  Index size() const { return size_; }
  bool are_consecutive() const { return rows_.is_range(); }

  Pick operator[](Index k) const {
    if (is_cut_) {
      const Pick only = whole(0);
      const Range piece = share_of(only.entries.size(), k, size_);
      return {only.row, {only.entries.begin + piece.begin, only.entries.begin + piece.end}};
    }
    return whole(k);
  }

  // About how many entries they have.
  Index work() const {
    const Index samples = std::min(size_, threshold::extract::most_samples);
    Index entries = 0;
    for (Index k = 0; k < samples; ++k) entries += (*this)[k * (size_ / samples)].entries.size();
    return size_ == samples ? entries : (entries + 1) * (size_ / samples);
  }

  // Makes several picks of the only one.
  void cut(Index pieces) {
    is_cut_ = true;
    size_ = pieces;
  }

 private:
  static constexpr Index counted_length = 24;
  static_assert(counted_length <= IndexArray::padding);

  // A long row is cut to the span of the columns, so that a tile or a window does not cost all of
  // it. Every row is cut to a range of columns.
  Range entries_of(Index line) const {
    Range entries = A_.line_entries(line);
    if (entries.size() < shortest_cut_) return entries;
    if (entries.size() <= counted_length && can_count_) return cut_by_counting(entries);

    if (columns_.begin > 0) entries.begin = A_.columns.lower_bound(entries, columns_.begin);
    if (columns_.end < A_.ncols) entries.end = A_.columns.lower_bound(entries, columns_.end);
    return entries;
  }

  // A search's steps would wait for each other, and how many there are could not be predicted.
  Range cut_by_counting(Range entries) const {
    const int32_t* const columns = A_.columns.as<int32_t>() + entries.begin;
    const auto length = static_cast<int32_t>(entries.size());
    const auto first = static_cast<int32_t>(columns_.begin);
    const auto end = static_cast<int32_t>(columns_.end);

    int32_t before = 0;
    int32_t before_end = 0;
#pragma omp simd reduction(+ : before, before_end)
    for (int32_t k = 0; k < static_cast<int32_t>(counted_length); ++k) {
      before += (k < length) & (columns[k] < first);
      before_end += (k < length) & (columns[k] < end);
    }
    return {entries.begin + before, entries.begin + before_end};
  }

  Pick whole(Index k) const {
    if (follows_list_) {
      const Index line = lines_.line_of(rows_[k]);
      return {k, line != absent ? entries_of(line) : Range{}};
    }

    const Index line = rows_.ascends() ? stored_.begin + k : stored_.end - 1 - k;
    const Index row = rows_.find(A_.row_of_line(line));
    return {row, row != absent ? entries_of(line) : Range{}};
  }

  const Pattern& A_;
  const IndexList& rows_;
  Range stored_;
  Range columns_;
  Index shortest_cut_;
  bool can_count_ =
      A_.columns.item_size() == sizeof(int32_t) && A_.ncols <= INT32_MAX && A_.columns.is_padded();
  bool follows_list_;
  bool is_cut_ = false;
  Index size_;
  LineFinder lines_;
};

// Counts the result's entries, and then writes them. A Key holds any column of either matrix.
template <class Key>
class Scan {
 public:
  Scan(const Matrix& A, const Picks& picks, const IndexList& columns, Index work)
      : A_(A),
        pattern_(*A.pattern),
        picks_(picks),
        columns_(columns),
        map_(columns, pattern_.ncols, columns.is_range() ? 0 : work),
        parts_(picks.size(), 10 + 5.0 * work / picks.size()) {}

  Matrix run(Shape shape) {
    Assembly assembly(shape.nrows, shape.ncols, parts_.count());
    parts_.run([&](size_t part, Range range) { assembly.record(part, count(range)); });

    const Index entries = assembly.allocate();
    const auto values = A_.is_iso() ? nullptr : share<Values>(A_.type(), entries);
    parts_.run([&](size_t part, Range range) {
      with_item_size(values ? A_.type()->size : 0, [&](auto size) {
        write(range, assembly.writer(part), values ? values->data.data() : nullptr, size);
      });
    });
    return {assembly.finish(), values ? values : A_.values};
  }

 private:
  enum class Reading { nothing, columns, values };

  // Calls visit(pick) for those that have entries.
  template <class Visitor>
  void for_each_pick(Range range, Reading reading, const Visitor& visit) const {
    for (Index first = range.begin; first < range.end; first += batch_of_rows) {
      Pick batch[batch_of_rows];
      size_t n = 0;
      for (Index k = first; k < std::min(first + batch_of_rows, range.end); ++k) {
        batch[n] = picks_[k];
        n += batch[n].entries.size() > 0;
      }

      if (reading != Reading::nothing && is_scattered_) fetch({batch, n}, reading);
      for (size_t k = 0; k < n; ++k) visit(batch[k]);
    }
  }

  void fetch(std::span<const Pick> batch, Reading reading) const {
    const IndexArray& columns = pattern_.columns;
    for (const Pick& pick : batch) {
      for (const Index p : {pick.entries.begin, pick.entries.end - 1}) {
        prefetch(item_at(columns.as<void>(), p, columns.item_size()));
        if (reading == Reading::values) prefetch(A_.values->at(p));
      }
    }
    for (const Pick& pick : batch) map_.fetch(pattern_, pick.entries);
  }

  Assembly::Tally count(Range range) const {
    Assembly::Tally tally;
    Buffer<Keyed<Key>> found;
    const bool keeps_all = map_.keeps_all() || columns_.is_range();
    for_each_pick(range, keeps_all ? Reading::nothing : Reading::columns, [&](const Pick& pick) {
      const Index n = keeps_all ? pick.entries.size() : map_.count(pattern_, pick.entries, found);
      if (n > 0) tally.add(pick.row, n);
    });
    return tally;
  }

  template <class Size>
  void write(Range range, Assembly::Writer writer, std::byte* values, Size size) const {
    const bool copies_rows = columns_.is_range();
    const Index origin = columns_[0];
    Buffer<Keyed<Key>> found;

    for_each_pick(range, Reading::values, [&](const Pick& pick) {
      const std::byte* from = A_.values->at(pick.entries.begin);
      if (copies_rows && pick.entries.size() <= threshold::extract::longest_walked_run) {
        for (Index k = 0; k < pick.entries.size(); ++k) {
          const Index position =
              writer.add(pick.row, pattern_.columns[pick.entries.begin + k] - origin);
          if (size > 0) move_item(item_at(values, position, size), item_at(from, k, size), size);
        }
        return;
      }
      if (copies_rows) {
        const Index first = pattern_.columns.visit([&](const auto* columns) {
          return writer.add(pick.row, columns + pick.entries.begin, pick.entries.size(), origin);
        });
        if (size > 0) std::memcpy(item_at(values, first, size), from, pick.entries.size() * size);
        return;
      }

      const size_t n = map_.find(pattern_, pick.entries, found);
      const Keyed<Key>* sorted =
          columns_.ascends() ? found.data() : radix_sort(found.data(), found.data() + n, n);
      for (const auto [column, entry] : std::span(sorted, n)) {
        const Index position = writer.add(pick.row, column);
        if (size > 0) move_item(item_at(values, position, size), item_at(from, entry, size), size);
      }
    });
  }

  const Matrix& A_;
  const Pattern& pattern_;
  const Picks& picks_;
  const IndexList& columns_;
  ColumnMap map_;
  Chunks parts_;
  bool is_scattered_ = static_cast<double>(A_.bytes()) > profile().private_cache_bytes / 2 &&
                       !(picks_.are_consecutive() && columns_.is_range());
};

}  // namespace

Matrix extract(const Matrix& A, const IndexList& rows, const IndexList& columns) {
  const Pattern& pattern = *A.pattern;
  const Shape shape{rows.size(), columns.size()};
  if (rows.is_all(pattern.nrows) && columns.is_all(pattern.ncols)) return A;
  if (shape.places() == 0 || A.entries() == 0)
    return empty_matrix(A.type(), shape.nrows, shape.ncols);
  if (pattern.is_dense()) return look_up_all(A, rows, columns);

  Picks picks(pattern, rows, columns);
  const Index work = picks.work();
  if (work == 0) return empty_matrix(A.type(), shape.nrows, shape.ncols);

  // A single row whose columns are out of order is not worth sorting.
  const bool is_shuffled_line = rows.size() == 1 && !columns.is_searchable();
  if (is_shuffled_line || shape.places() <= work / threshold::extract::entries_per_search)
    return look_up_all(A, rows, columns);

  if (picks.size() == 1 && columns.ascends() && columns.size() >= work)
    picks.cut(Chunks(work).count());

  if (std::max(pattern.ncols, shape.ncols) <= UINT32_MAX)
    return Scan<uint32_t>(A, picks, columns, work).run(shape);
  return Scan<Index>(A, picks, columns, work).run(shape);
}

}  // namespace tessera
