#pragma once

#include "queue/node.hpp"
#include "storage/sole.hpp"
#include "storage/updates.hpp"

namespace tessera {

// A scalar, vector or matrix: the node that has its value, and the single-entry updates made since.
// One that is held by column stores its transpose. Any number of threads may read it at once, and
// a call that fails leaves its value as it was.
class Collection {
 public:
  Collection(const Type* type, Shape shape, bool by_column)
      : type_(type), shape_(shape), by_column_(by_column) {}
  Collection(const Collection&) = delete;
  Collection& operator=(const Collection&) = delete;
  ~Collection() { replace({}); }

  const Type* type() const { return type_; }
  Shape shape() const { return shape_; }
  bool by_column() const { return by_column_; }
  Layouts layouts() const { return layouts_; }

  void hold_by_column(bool by_column);
  void allow_layouts(Layouts layouts);
  void resize(Shape shape);

  // Gives a new object the value and the options of another of the same type and shape.
  void copy_from(Collection& original);

  // Gives it the type, the shape, the orientation and the value of a new object, which is used up.
  void take_over(Collection& other) noexcept;

  // Takes away its entries, and gives it another shape.
  void clear_to(Shape shape) noexcept;

  Index entries();

  // Casts the entry to `type`, if there is one and `value` is not null.
  bool get(Index row, Index column, void* value, const Type* type);

  // `value` is of the object's type, or null to remove the entry.
  void set(Index row, Index column, const void* value);

  // The rest is in terms of the matrix as it is stored.

  Shape stored_shape() const { return by_column_ ? shape_.flipped() : shape_; }

  // Its present value, which later changes to the object do not touch.
  NodePtr snapshot();

  // Runs all that is pending.
  void finish();

  // A value that agrees with that one in a region. Where this spares a merge, it has little else.
  NodePtr snapshot_around(const Region& region);

  // Its value after some conversion, in arrays that no other object refers to. So they can be given
  // away, if the object is then cleared.
  SoleMatrix sole_value(FunctionRef<Matrix(const Matrix&)> convert);

  // Its pattern with 64-bit arrays, which stay where they are until the object is changed.
  const Pattern& wide_pattern();

  // All that it holds once it has no pending work, with the derived forms of its value.
  size_t bytes();

  // These run nothing.
  bool is_borrowed() const { return is_borrowed_; }
  bool is_pending();
  bool is_known_empty();
  bool has_updates();
  Index weight();
  Matrix settled();  // its value, or nulls if it has none yet or that would take any work

  // Its entries where another matrix of its shape has one.
  Matrix entries_at(const View& cover);

  // Its entries in a region and perhaps in the rest of the region's rows, if that takes no more
  // than about `budget` steps.
  std::optional<Matrix> entries_around(const Region& region, Index budget);

  // Says that the value which was just put in has arrays of the client's.
  void note_borrowing(bool borrows) noexcept { is_borrowed_ = borrows; }

  // For the one thread that is about to replace it. It may be null, and lacks the updates.
  const NodePtr& node() const { return node_; }

  // Null stands for no entries. A ready node must be in an allowed layout.
  void replace(NodePtr stored) noexcept;

  // The same from a matrix in any layout, of which borrowed arrays are copied.
  void store(Matrix stored);

  // A node for that; and for a matrix that is to keep its layout and its arrays.
  NodePtr node_with(Matrix stored) const;
  NodePtr node_as_it_is(Matrix stored) const;

  // Makes a vector dense, so that it can be changed in place, once what was written pays for that.
  void expect_patches();

  // The arrays of its value, if that is dense and they may all be written, iso values aside.
  std::optional<SoleParts> own_dense_value();

  // Makes changes at distinct places: all of them, or none.
  void change(const Change* changes, size_t count);

 private:
  const Matrix& base();
  Matrix with_updates(const Matrix& part, const IndexList& rows);
  void merge_updates();

  const Type* type_;
  Shape shape_;
  bool by_column_;
  Layouts layouts_;

  Lock lock_;  // a reader may merge the updates
  NodePtr node_;
  Updates updates_;
  PatternPtr wide_pattern_;
  std::atomic<bool> is_borrowed_ = false;
};

}  // namespace tessera
