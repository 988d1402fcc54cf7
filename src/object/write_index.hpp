#pragma once

#include "object/write_log.hpp"
#include "storage/index_list.hpp"

namespace tessera {

// The present state of places that have been written, hashed by place and, once rows are read, by
// row. It is made only for reads that come between writes.
class WriteIndex {
 public:
  explicit WriteIndex(const Type* type) : type_(type) {}

  Index size() const { return slots_.size(); }
  size_t bytes() const;

  // How many more entries the matrix has than its base.
  int64_t gain() const { return gain_; }

  // Whether a value has been given that is not the one value of an iso base.
  bool values_differ() const { return values_differ_; }

  // `absent` if the place has none.
  Index slot_of(Index row, Index column) const;

  // Null if the entry is removed.
  const void* value_in(Index slot) const {
    return slots_[slot].is_removed ? nullptr : &values_[slot * type_->size];
  }

  // After this, so many slots can be added without fail.
  void reserve(Index slots);

  // For a place that has none, with what the base has there.
  Index add_slot(Index row, Index column, const void* value) noexcept;

  // A null value removes the entry.
  void write(Index slot, const void* value, const Matrix& base) noexcept;

  // Must come before the next two, if slots have been added.
  void link_rows();
  bool has_linked_rows() const { return linked_ == size(); }

  // The slots in some rows, which ascend: how many, unless that is over `most`; and their writes.
  Index count_in(const IndexList& rows, Index most) const;
  WriteLog writes_in(const IndexList& rows, Shape shape) const;

  WriteLog all_writes(Shape shape) const;

 private:
  struct Slot {
    Index row;
    Index column;
    uint32_t next_in_row;
    bool is_removed;
  };

  // Open addressing, at most half full. Each has 1 more than the number of a slot, or 0.
  using Table = List<uint32_t>;

  size_t cell_of(Index row, Index column) const;
  size_t cell_of(Index row) const;

  // Stops once visit(slot) returns false.
  template <class Visitor>
  void for_each_in(const IndexList& rows, const Visitor& visit) const;

  const Type* type_;
  List<Slot> slots_;
  List<std::byte> values_;
  Table by_place_;

  Table by_row_;  // the newest slot of each
  Index linked_ = 0;

  int64_t gain_ = 0;
  bool values_differ_ = false;
};

}  // namespace tessera
