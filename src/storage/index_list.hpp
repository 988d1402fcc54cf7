#pragma once

#include <memory>

#include "runtime/index.hpp"
#include "runtime/memory.hpp"

namespace tessera {

// The rows or the columns that an extract or an assign names. A list with a constant step takes no
// memory, and copies of any other share theirs.
class IndexList {
 public:
  IndexList() = default;

  static IndexList stepping(Index first, int64_t step, Index size);
  static IndexList range(Index first, Index size) { return stepping(first, 1, size); }
  static IndexList copy_of(const Index* indices, Index size);
  static IndexList of(Buffer<Index> indices);

  Index size() const { return size_; }
  size_t bytes() const { return items_ ? size_ * sizeof(Index) : 0; }
  Index operator[](Index k) const { return items_ ? (*items_)[k] : first_ + k * step_; }

  // Null if it has a constant step.
  const Index* items() const { return items_ ? items_->data() : nullptr; }

  // Whether each index is above the one before.
  bool ascends() const { return ascends_; }

  bool is_range() const { return !items_ && step_ == 1; }

  // Whether it is 0, 1, 2, ..., as far as it goes.
  bool is_identity() const { return is_range() && first_ == 0; }
  bool is_all(Index dimension) const { return is_identity() && size_ == dimension; }

  // Whether find() works: the list ascends, or has a constant step.
  bool is_searchable() const { return ascends_ || !items_; }

  // Where an index is in the list, or `absent`.
  Index find(Index index) const {
    return is_identity() ? (index < size_ ? index : absent) : search(index);
  }

  struct Sorted;
  Sorted sorted() const;

 private:
  Index search(Index index) const;

  std::shared_ptr<const Buffer<Index>> items_;
  Index size_ = 0;
  Index first_ = 0;
  int64_t step_ = 1;
  bool ascends_ = true;
};

// The distinct indices of a list, ascending, and where each one stands in it for the last time.
struct IndexList::Sorted {
  IndexList indices;
  IndexList last_ordinals;
};

// The places in some rows and some columns. Both lists ascend.
struct Region {
  IndexList rows;
  IndexList columns;

  static Region whole(Shape shape) {
    return {IndexList::range(0, shape.nrows), IndexList::range(0, shape.ncols)};
  }

  Shape shape() const { return {rows.size(), columns.size()}; }
  Region flipped() const { return {columns, rows}; }
};

}  // namespace tessera
