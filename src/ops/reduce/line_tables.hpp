#pragma once

// Summing the rows or the columns of a pattern, from blocks of terms at its positions.

#include "ops/ewise/pass.hpp"
#include "runtime/flags.hpp"
#include "runtime/off_stack.hpp"

namespace tessera {

// The lanes that have entries, moved together.
class PackedLanes {
 public:
  PackedLanes(Lanes lanes, size_t n, const Type* type) : values(lanes.values), count(n) {
    if (lanes.present == nullptr) return;

    size_t kept = 0;
    for_each_flagged(lanes.present, 0, n,
                     [&](size_t k) { kept_[kept++] = static_cast<uint16_t>(k); });
    count = kept;
    std::byte* const room = room_.emplace(type)->data();
    gather(room, lanes.values, type->size, kept_, count);
    values = room;
  }

  // Moves the items of another array in the same way.
  void follow(Index* items) const {
    for (size_t t = 0; room_ && t < count; ++t) items[t] = items[kept_[t]];
  }

  const void* values;
  size_t count;

 private:
  std::optional<OffStack<Block>> room_;  // if they were moved
  uint16_t kept_[block_size];
};

// A sum for each of a range of columns, or of stored rows.
class LineTable {
 public:
  LineTable(const Pattern& domain, const BinaryOp& add, Lines lines, Range slots);

  // At most block_size terms, of the operator's type.
  void add(Range positions, Lanes lanes);

  // As sum_lines() gives it. The first table spans all the others, which are added to it in order.
  static Matrix total(List<LineTable>& tables);

 private:
  void add_scattered(Range positions, Lanes lanes);
  void add_at(Index* slots, Lanes lanes, size_t n);
  void add_along_rows(Range positions, const void* terms);
  void add_across_rows(Range positions, const void* terms);

  const Pattern& domain_;
  const BinaryOp& add_;
  Lines lines_;
  Range slots_;
  std::shared_ptr<Values> sums_;
  Buffer<uint8_t> present_;
};

// Moves the sum of each stored row of a pattern to that row.
Matrix by_row_names(const Matrix& sums, const Pattern& pattern);

}  // namespace tessera
