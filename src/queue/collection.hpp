#pragma once

#include "queue/node.hpp"
#include "storage/updates.hpp"

namespace tessera {

struct Shape {
  Index nrows;
  Index ncols;

  bool operator==(const Shape&) const = default;
  Shape flipped() const { return {ncols, nrows}; }
};

// A scalar, vector or matrix: the node that has its value, and the single-entry updates made since.
// One that is held by column stores its transpose. Any number of threads may read it at once, and
// a call that fails leaves its value as it was.
class Collection {
 public:
  Collection(const Type* type, Shape shape, bool by_column)
      : type_(type), shape_(shape), by_column_(by_column) {}

  const Type* type() const { return type_; }
  Shape shape() const { return shape_; }
  bool by_column() const { return by_column_; }
  Shape stored_shape() const { return by_column_ ? shape_.flipped() : shape_; }

  // Its present value as it is stored, which later changes to the object do not touch.
  NodePtr snapshot();

  // Whether it is known to have no entries, without running anything.
  bool is_known_empty();

  // Null stands for no entries.
  void replace(NodePtr stored) noexcept;

  void hold_by_column(bool by_column);

  Index entries();

  // Casts the entry to `type`, if there is one.
  bool get(Index row, Index column, void* value, const Type* type);

  // `value` is of the object's type, or null to remove the entry.
  void set(Index row, Index column, const void* value);

 private:
  const Matrix& base();
  void merge_updates();

  const Type* type_;
  Shape shape_;
  bool by_column_;

  std::mutex lock_;  // a reader may merge the updates
  NodePtr node_;
  Updates updates_;
};

}  // namespace tessera
