#include "ops/reduce/line_tables.hpp"

#include <numeric>

#include "kernels/block/binary.hpp"
#include "plan/thresholds/ewise.hpp"
#include "plan/thresholds/reduce.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

// A row's slot is its line.
void find_slots(const Pattern& domain, Range positions, Lines lines, Index* slots) {
  Index others[block_size];
  if (domain.is_dense()) {
    return lines == Lines::rows ? domain.locate(positions, slots, others)
                                : domain.locate(positions, others, slots);
  }

  if (lines == Lines::rows) return domain.find_lines(positions, slots);
  domain.columns.visit([&](const auto* columns) {
    std::copy_n(columns + positions.begin, positions.size(), slots);
  });
}

}  // namespace

LineTable::LineTable(const Pattern& domain, const BinaryOp& add, Lines lines, Range slots)
    : domain_(domain),
      add_(add),
      lines_(lines),
      slots_(slots),
      sums_(share<Values>(add.z, slots.size())),
      present_(slots.size()) {
  std::memset(sums_->data.data(), 0, sums_->bytes());
  std::memset(present_.data(), 0, present_.size());
}

void LineTable::add(Range positions, Lanes lanes) {
  if (lanes.present != nullptr) return add_scattered(positions, lanes);

  if (lines_ == Lines::rows) {
    const bool has_runs = has_long_rows(domain_, threshold::reduce::shortest_summed_run);
    if (has_runs) return add_along_rows(positions, lanes.values);
  } else if (domain_.is_dense() && has_long_rows(domain_, threshold::formula::shortest_run) &&
             !add_.is_user()) {
    return add_across_rows(positions, lanes.values);
  }
  add_scattered(positions, lanes);
}

Matrix LineTable::total(List<LineTable>& tables) {
  LineTable& all = tables[0];
  for (size_t k = 1; k < tables.size(); ++k) {
    const LineTable& other = tables[k];
    for (Index first = 0; first < other.slots_.size(); first += block_size) {
      const size_t n = std::min<Index>(block_size, other.slots_.size() - first);
      Index slots[block_size];
      std::iota(slots, slots + n, other.slots_.begin + first);
      all.add_at(slots, {other.sums_->at(first), &other.present_[first]}, n);
    }
  }

  const Index entries = count_flags(all.present_);
  const Matrix sums{bitmap_pattern({1, all.slots_.end}, std::move(all.present_), entries),
                    all.sums_};
  return all.lines_ == Lines::rows ? by_row_names(sums, all.domain_) : sums;
}

void LineTable::add_scattered(Range positions, Lanes lanes) {
  Index slots[block_size];
  find_slots(domain_, positions, lines_, slots);
  add_at(slots, lanes, positions.size());
}

void LineTable::add_at(Index* slots, Lanes lanes, size_t n) {
  const PackedLanes terms(lanes, n, add_.z);
  terms.follow(slots);

  const Index first = slots_.begin;
  for (size_t t = 0, count = terms.count; first > 0 && t < count; ++t) slots[t] -= first;
  fold_scattered(add_, sums_->data.data(), present_.data(), slots, terms.values, terms.count);
}

// Each row's run is summed first.
void LineTable::add_along_rows(Range positions, const void* terms) {
  uint32_t ends[block_size + 1];
  Index slots[block_size];
  size_t n = 0;
  ends[0] = 0;
  domain_.for_each_run(positions, [&](Index line, Range run) {
    slots[n] = line;
    ends[++n] = static_cast<uint32_t>(run.end - positions.begin);
  });

  const OffStack<Block> own(add_.z);
  fold_runs(add_, own->data(), ends, terms, n);
  add_at(slots, {own->data(), nullptr}, n);
}

// A run of a dense row is added in one loop, once its columns all have a sum.
void LineTable::add_across_rows(Range positions, const void* terms) {
  domain_.for_each_run(positions, [&](Index row, Range run) {
    const std::byte* own = item_at(terms, run.begin - positions.begin, add_.z->size);
    const Index first = run.begin - row * domain_.ncols;
    if (std::memchr(&present_[first], 0, run.size()) != nullptr)
      return add_scattered(run, {own, nullptr});

    map(add_, sums_->at(first), sums_->at(first), own, run.size());
  });
}

Matrix by_row_names(const Matrix& sums, const Pattern& pattern) {
  if (!pattern.is_hypersparse()) return sums;

  const bool has_all = sums.entries() == pattern.lines();
  const Matrix listed = has_all ? sums : compressed(sums);
  IndexArray rows = pattern.names.copy(pattern.nrows);
  if (!has_all) {
    rows = IndexArray(listed.entries(), pattern.nrows);
    for (Index p = 0; p < rows.size(); ++p) rows.set(p, pattern.names[listed.pattern->columns[p]]);
  }
  return {row_pattern(pattern.nrows, std::move(rows)), listed.values};
}

}  // namespace tessera
