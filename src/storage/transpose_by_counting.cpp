#include "storage/transpose_by_counting.hpp"

#include <numeric>

#include "kernels/block/transpose.hpp"
#include "kernels/kernel_set.hpp"
#include "plan/thresholds/storage.hpp"
#include "runtime/threads.hpp"
#include "storage/row_blocks.hpp"

// Each part of the entries counts in a table of its own, which spans just the columns that it has.

namespace tessera {
namespace {

struct Part {
  Range entries;
  Range columns;
  Index table = 0;  // where its cursors start
};

class Transposer {
 public:
  explicit Transposer(const Matrix& A)
      : A_(A),
        pattern_(*A.pattern),
        columns_(pattern_.columns.as<uint32_t>()),
        threads_(threads_for(static_cast<double>(A.entries()) *
                             threshold::counting::nanoseconds_per_entry)),
        parts_(
            std::min(std::max<Index>(A.entries() / threshold::counting::entries_per_part, threads_),
                     A.entries())) {}

  // Whether the tables are small enough.
  bool find_parts() {
    std::atomic<bool> fits = true;
    run_tasks(parts_.size(), threads_, Schedule::dynamic, [&](size_t k, int /*thread*/) {
      if (!fits) return;

      const Range entries = share_of(A_.entries(), k, parts_.size());
      if (pattern_.ncols <= std::min(threshold::counting::widest_table, entries.size() / 2)) {
        parts_[k] = {entries, {0, pattern_.ncols}};
        return;
      }

      const auto [lowest, highest] =
          index_loops().extremes(columns_ + entries.begin, entries.size());
      parts_[k] = {entries, {lowest, highest + Index{1}}};
      if (parts_[k].columns.size() >
          std::min(threshold::counting::widest_table, 4 * entries.size()))
        fits = false;
    });

    for (Part& part : parts_) part.table = std::exchange(cells_, cells_ + part.columns.size());
    return fits && (parts_.size() <= 4 || cells_ <= A_.entries() / 2 + pattern_.ncols);
  }

  Matrix run() {
    cursors_ = Buffer<uint32_t>(cells_);
    for_each_part([&](const Part& part, uint32_t* table) {
      std::fill_n(table, part.columns.size(), 0);
      count_columns(columns_, part.entries, static_cast<uint32_t>(part.columns.begin), 0, table);
    });

    IndexArray offsets = place_columns();
    IndexArray rows(A_.entries(), pattern_.nrows);
    const auto values = A_.is_iso() ? nullptr : share<Values>(A_.type(), A_.entries());
    for_each_part([&](const Part& part, uint32_t* table) {
      with_item_size(values ? A_.type()->size : 0, [&](auto size) {
        void* const to = values ? values->at(0) : nullptr;
        if (rows.item_size() == sizeof(uint32_t))
          return move_entries(part, table, rows.as<uint32_t>(), to, size);
        move_entries(part, table, rows.as<uint64_t>(), to, size);
      });
    });

    return {
        pattern_from_offsets(pattern_.ncols, pattern_.nrows, std::move(offsets), std::move(rows)),
        values ? values : A_.values};
  }

 private:
  void for_each_part(FunctionRef<void(const Part&, uint32_t* table)> work) {
    run_tasks(parts_.size(), threads_, Schedule::dynamic,
              [&](size_t k, int /*thread*/) { work(parts_[k], &cursors_[parts_[k].table]); });
  }

  // Calls visit(cell, column) for the cells of some columns, part after part.
  template <class Visitor>
  void for_each_cell(Range columns, const Visitor& visit) {
    for (const Part& part : parts_) {
      uint32_t* table = &cursors_[part.table];
      const Index lowest = part.columns.begin;
      const Index end = std::min(columns.end, part.columns.end);
      for (Index j = std::max(columns.begin, lowest); j < end; ++j) visit(table[j - lowest], j);
    }
  }

  // Turns the counts into cursors, and returns the offsets of the transpose.
  IndexArray place_columns() {
    IndexArray offsets(pattern_.ncols + 1, A_.entries());
    offsets.set(0, 0);
    uint32_t* const next = offsets.as<uint32_t>() + 1;

    const Chunks chunks(pattern_.ncols, 1 + static_cast<double>(cells_) / pattern_.ncols);
    List<uint32_t> totals(chunks.count());
    chunks.run([&](size_t chunk, Range columns) {
      std::fill(next + columns.begin, next + columns.end, 0);
      for_each_cell(columns, [next](uint32_t cell, Index j) { next[j] += cell; });
      totals[chunk] = std::reduce(next + columns.begin, next + columns.end);
    });
    std::exclusive_scan(totals.begin(), totals.end(), totals.begin(), 0U);

    chunks.run([&](size_t chunk, Range columns) {
      uint32_t* const first = next + columns.begin;
      std::exclusive_scan(first, first + columns.size(), first, totals[chunk]);
      for_each_cell(columns, [next](uint32_t& cell, Index j) {
        cell = std::exchange(next[j], next[j] + cell);
      });
    });
    return offsets;
  }

  template <class Row, class Size>
  void move_entries(const Part& part, uint32_t* table, Row* to, void* values, Size size) const {
    const MovedEntries moved{columns_, A_.values->at(0), values};
    const Index lowest = part.columns.begin;

    if (A_.entries() >= threshold::counting::shortest_walked_row * pattern_.lines() ||
        pattern_.nrows > UINT32_MAX) {
      pattern_.for_each_row(part.entries, [=](Index row, Range entries) {
        move_to_columns(
            moved, size, entries, [row](Index /*p*/) { return row; }, lowest, table, to);
      });
      return;
    }

    for_each_row_block(pattern_, part.entries, [=](Range block, const uint32_t* rows) {
      move_to_columns(
          moved, size, block, [=](Index p) { return rows[p - block.begin]; }, lowest, table, to);
    });
  }

  const Matrix& A_;
  const Pattern& pattern_;
  const uint32_t* columns_;
  int threads_;

  List<Part> parts_;
  Index cells_ = 0;
  Buffer<uint32_t> cursors_;
};

}  // namespace

std::optional<Matrix> transpose_by_counting(const Matrix& A) {
  if (A.pattern->columns.item_size() != sizeof(uint32_t) || A.entries() > UINT32_MAX ||
      suits_hypersparse(A.pattern->ncols, A.entries()))
    return std::nullopt;

  Transposer transposer(A);
  return transposer.find_parts() ? std::optional(transposer.run()) : std::nullopt;
}

}  // namespace tessera
