// Each place of the result is looked up in A where the result is likely to be dense. Otherwise the
// chosen rows of A are scanned, and each entry is sent to the columns that ask for it.

#include "ops/extract.hpp"

#include "storage/assembly.hpp"
#include "storage/layouts.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

// A search for one place costs about as much as scanning this many entries.
constexpr Index entries_per_search = 4;

// A table with a cell for each column of A is used unless they outnumber the work by this.
constexpr Index widest_table = 8;

Matrix look_up_all(const Matrix& A, const IndexList& rows, const IndexList& columns) {
  const Shape shape{rows.size(), columns.size()};
  const Pattern& pattern = *A.pattern;
  if (pattern.is_full() && A.is_iso()) return {full_pattern(shape), A.values};

  Buffer<uint8_t> flags(shape.places());
  const auto values = A.is_iso() ? nullptr : share<Values>(A.type(), shape.places());

  const auto look_up = [&](Range range) {
    Index i = range.begin / shape.ncols;
    Index j = range.begin % shape.ncols;

    for (Index first = range.begin; first < range.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, range.end - first);
      Index sources[block_size];

      for (size_t k = 0; k < n; ++k) {
        const Index position = pattern.find(rows[i], columns[j]);
        flags[first + k] = position != absent;
        sources[k] = position != absent ? position : 0;
        if (++j == shape.ncols) std::tie(i, j) = std::pair(i + 1, 0);
      }
      if (values) gather(values->at(first), A.values->data.data(), A.type()->size, sources, n);
    }
  };
  parallel_for(shape.places(), look_up, 4);

  const Index entries = count_flags(flags);
  return {bitmap_pattern(shape, std::move(flags), entries), values ? values : A.values};
}

// A row of the result, and the entries of A that it is made from.
struct Pick {
  Index row;
  Range entries;
};

// Goes through the list or through the stored rows, whichever are fewer.
List<Pick> pick_rows(const Pattern& A, const IndexList& rows) {
  List<Pick> picks;
  const auto pick = [&](Index row, Range entries) {
    if (row != absent && entries.size() > 0) picks.push_back({row, entries});
  };

  if (rows.size() <= A.lines() || !rows.is_searchable()) {
    picks.reserve(rows.size());
    for (Index k = 0; k < rows.size(); ++k) pick(k, A.row_entries(rows[k]));
  } else {
    for (Index line = 0; line < A.lines(); ++line)
      pick(rows.find(A.row_of_line(line)), A.line_entries(line));
    if (!rows.ascends()) std::reverse(picks.begin(), picks.end());
  }
  return picks;
}

// Says where in a list each column of A stands.
class ColumnFinder {
 public:
  ColumnFinder(const IndexList& list, Index ncols, Index work) : list_(list) {
    const bool wants_table = list.bytes() > 0 && ncols / widest_table <= work + list.size();
    if (list.is_searchable() && !wants_table) return;

    // Row c of this has an entry for each place where column c stands.
    Buffer<Index> columns(list.size());
    Buffer<Index> ordinals(list.size());
    for (Index k = 0; k < list.size(); ++k)
      std::tie(columns[k], ordinals[k]) = std::pair(list[k], k);

    const bool yes = true;
    const Tuples tuples{columns.data(), ordinals.data(), &yes, type_of<bool>(), list.size(), true};
    inverse_ = build(ncols, list.size(), tuples, std::nullopt).pattern;
    if (wants_table && inverse_->is_hypersparse()) inverse_ = relisted(*inverse_);
  }

  // Calls visit(column of the result, position in A) for one row's entries: in order, if the list
  // ascends.
  template <class Visitor>
  void for_each(const Pattern& A, Range entries, const Visitor& visit) const {
    if (list_.size() < entries.size() / entries_per_search) {
      for (Index k = 0; k < list_.size(); ++k) {
        if (const Index p = A.columns.find(entries, list_[k]); p != absent) visit(k, p);
      }
      return;
    }

    // So that cutting a matrix into tiles does not read a whole row for each.
    if (list_.ascends() && list_.size() < A.ncols && entries.size() > entries_per_search) {
      entries.begin = A.columns.lower_bound(entries, list_[0]);
      entries.end = A.columns.lower_bound(entries, list_[list_.size() - 1] + 1);
    }

    for (Index p = entries.begin; p < entries.end; ++p) {
      if (inverse_) {
        const Range places = inverse_->row_entries(A.columns[p]);
        for (Index q = places.begin; q < places.end; ++q) visit(inverse_->columns[q], p);
      } else if (const Index k = list_.find(A.columns[p]); k != absent) {
        visit(k, p);
      }
    }
  }

 private:
  const IndexList& list_;
  PatternPtr inverse_;
};

// The rows are picked in parts, or if there is just one and its order is kept, its entries.
Matrix scan_rows(const Matrix& A, List<Pick> picks, Index work, Index nrows,
                 const IndexList& columns) {
  const Pattern& pattern = *A.pattern;
  const ColumnFinder finder(columns, pattern.ncols, work);

  if (picks.size() == 1 && columns.ascends() && columns.size() >= work) {
    const Pick only = picks[0];
    const Chunks shares(work);
    picks.clear();
    for (size_t k = 0; k < shares.count(); ++k) {
      picks.push_back(
          {only.row, {only.entries.begin + shares[k].begin, only.entries.begin + shares[k].end}});
    }
  }

  const Chunks parts(picks.size(), 8.0 * work / picks.size());
  List<uint8_t> is_counted(parts.count());

  return assemble({nrows, columns.size()}, A.values, parts, [&](size_t part, const auto& add) {
    const bool needs_sorting = std::exchange(is_counted[part], 1) && !columns.ascends();
    List<std::pair<Index, Index>> found;

    for (Index k = parts[part].begin; k < parts[part].end; ++k) {
      const Pick& pick = picks[k];
      const auto put = [&](Index column, Index p) { add(pick.row, column, A.values->at(p)); };
      if (!needs_sorting) {
        finder.for_each(pattern, pick.entries, put);
        continue;
      }

      found.clear();
      finder.for_each(pattern, pick.entries,
                      [&](Index column, Index p) { found.emplace_back(column, p); });
      std::sort(found.begin(), found.end());
      for (const auto& [column, p] : found) put(column, p);
    }
  });
}

}  // namespace

Matrix extract(const Matrix& A, const IndexList& rows, const IndexList& columns) {
  const Pattern& pattern = *A.pattern;
  const Shape shape{rows.size(), columns.size()};
  if (rows.is_all(pattern.nrows) && columns.is_all(pattern.ncols)) return A;
  if (shape.places() == 0 || A.entries() == 0)
    return empty_matrix(A.type(), shape.nrows, shape.ncols);
  if (pattern.is_dense()) return look_up_all(A, rows, columns);

  List<Pick> picks = pick_rows(pattern, rows);
  if (picks.empty()) return empty_matrix(A.type(), shape.nrows, shape.ncols);

  Index work = 0;
  for (const Pick& pick : picks) work += pick.entries.size();

  // A single row whose columns are out of order is not worth sorting.
  const bool is_shuffled_line = rows.size() == 1 && !columns.is_searchable();
  if (is_shuffled_line || shape.places() <= work / entries_per_search)
    return look_up_all(A, rows, columns);
  return scan_rows(A, std::move(picks), work, shape.nrows, columns);
}

}  // namespace tessera
