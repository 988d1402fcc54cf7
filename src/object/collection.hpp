#pragma once

#include "object/updates.hpp"
#include "queue/node.hpp"
#include "storage/sole.hpp"

namespace tessera {

// A scalar, vector or matrix: the node that has its value, and the updates made since. One that is
// held by column stores its transpose. Any number of threads may read it at once, and once it is
// settled they take no lock. A call that fails leaves its value as it was.
class Collection {
 public:
  Collection(const Type* type, Shape shape, bool by_column, Arena arena = Arena::first)
      : type_(type), shape_(shape), by_column_(by_column), arena_(arena) {}
  Collection(const Collection&) = delete;
  Collection& operator=(const Collection&) = delete;
  ~Collection() { replace({}); }

  const Type* type() const { return type_; }
  Shape shape() const { return shape_; }
  bool by_column() const { return by_column_; }
  Layouts layouts() const { return layouts_; }
  Arena arena() const { return arena_; }

  void hold_by_column(bool by_column);
  void allow_layouts(Layouts layouts);
  void resize(Shape shape);
  void move_to(Arena arena);

  // Whether the client is to see a value for each entry, even if they are stored as one: a user's
  // operator is called for each, and arrays leave with all of them.
  bool hides_iso() const { return hides_iso_; }
  void hide_iso(bool hides) noexcept { hides_iso_ = hides; }

  // A value of this object, as the client is to see it.
  Matrix shown(const Matrix& stored) const { return hides_iso_ ? expanded(stored) : stored; }

  // Gives a new object the value and the options of another of the same type and shape.
  void copy_from(Collection& original);

  // Gives it the type, the shape, the orientation and the value of a new object, which is used up.
  // That has the same arena.
  void take_over(Collection& other) noexcept;

  // Takes away its entries, and gives it another shape.
  void clear_to(Shape shape) noexcept;

  Index entries();

  // Casts the entry to `type`, if there is one and `value` is not null.
  bool get(Index row, Index column, void* value, const Type* type);

  // `value` is of the object's type, or null to remove the entry.
  void set(Index row, Index column, const void* value);

  // Joins a value to the entry, or sets it where there is none. It is cast as need be.
  void accumulate(Index row, Index column, const Value& value, const BinaryOp& accum);

  // Most calls of get() and set() are over in nanoseconds, and these make just such ones. The first
  // points `value` at the entry or at null. Both say whether they did.
  bool try_to_find(Index row, Index column, const void*& value) const noexcept;
  bool try_to_set(Index row, Index column, const void* value) noexcept;

  // The rest is in terms of the matrix as it is stored.

  Shape stored_shape() const { return by_column_ ? shape_.flipped() : shape_; }

  // Its present value, which later changes to the object do not touch.
  NodePtr snapshot();

  // The same, computed, until the object is next changed.
  const Matrix& value() { return is_settled() ? node_->value() : snapshot()->value(); }

  // Runs all that is pending.
  void finish();

  // A value that agrees with that one in a region. Where this spares a merge, it has little else.
  NodePtr snapshot_around(const Region& region);

  // Its value after some conversion, in arrays that no other object refers to. So they can be given
  // away, if the object is then cleared.
  SoleMatrix sole_value(FunctionRef<Matrix(const Matrix&)> convert);

  // Its pattern with 64-bit arrays, which stay where they are until the object is changed.
  const Pattern& wide_pattern();

  // How it is stored, with any updates as they will be merged. These merge none if that is dear.
  struct Storage {
    Layout layout;
    bool is_iso;
    size_t name_bytes;  // of an item; an array that the layout lacks has those that it would get
    size_t offset_bytes;
    size_t column_bytes;
  };

  Storage storage();

  // All that it holds once it has no pending operation, with the derived forms of its value, and
  // the room that hidden iso values will take when they leave.
  size_t bytes();

  // These run nothing.
  bool is_borrowed() const { return is_borrowed_; }
  bool is_pending();
  bool is_known_empty();
  bool has_updates();
  Index weight();
  Index largest_batch();  // that is better logged than united with the entries at once

  // Its value, until the object is next changed; or null if that would take any work.
  const Matrix* settled() { return is_settled() ? &node_->value() : settled_by_now(); }

  // Its entries where another matrix of its shape has one.
  Matrix entries_at(const View& cover);

  // Its entries in a region and perhaps in the rest of the region's rows, if that takes no more
  // than about `budget` steps.
  std::optional<Matrix> entries_around(const Region& region, Index budget);

  // Just those in the region, however long that takes.
  Matrix entries_within(const Region& region);

  // Whether it is compressed, and plainly has nothing in a region's range of rows. It runs nothing.
  bool is_known_empty_in(const Region& region);

  // Says that the value which was just put in has arrays of the client's.
  void note_borrowing(bool borrows) noexcept { is_borrowed_ = borrows; }

  // Whether its node is ready, and nothing else refers to that.
  bool has_own_node() const { return node_ && node_->is_ready() && is_unshared(node_); }

  // For the one thread that is about to replace it. It may be null, and lacks the updates.
  const NodePtr& node() const { return node_; }

  // Null stands for no entries. A ready node must be in an allowed layout.
  void replace(NodePtr stored) noexcept;

  // The same from a matrix in any layout, of which borrowed arrays are copied.
  void store(Matrix stored);

  // A node for that; and for a matrix that is to keep its layout, and its arrays if they are in
  // the object's arena or borrowed.
  NodePtr node_with(Matrix stored) const;
  NodePtr node_as_it_is(Matrix stored) const;

  // Computes its value, ahead of a batch of about so many writes. A vector is made dense, so that
  // it can be changed in place, once such batches have paid for that.
  void expect_writes(Index count);

  // Makes a batch of writes in its arrays, if they have room for it and may be written.
  bool try_in_place(const WriteBatch& batch);

  // Or else adds it to the updates.
  void log(const WriteBatch& batch);

 private:
  // In all but the last, a reader needs no lock.
  enum class State : uint8_t {
    empty,
    lone,       // it has one entry, which is in `lone_`, and no node
    new_lone,   // and has not been waited for
    settled,    // its node is ready, and it has no updates
    unsettled,  // as far as is known
  };

  struct LoneEntry {
    Index row;
    Index column;
    alignas(double) std::byte value[sizeof(std::complex<double>)];
  };

  State state() const { return state_.load(std::memory_order_acquire); }
  bool is_settled() const { return state() == State::settled; }
  bool try_to_write(Index row, Index column, const void* value) noexcept;
  bool try_once_computed(Index row, Index column, const void* value);
  void log_write(Index row, Index column, const void* value, const std::optional<BinaryOp>& accum);
  const Matrix* settled_by_now();

  // These are for the writer, or for a reader that holds the lock.
  const Matrix& base();
  Matrix conformed(Matrix stored) const;
  void start_afresh() noexcept;
  void note_if_settled() noexcept;
  void start_updates(bool overwrites, Index gained = 0);
  void merge_if_due();
  void make_room_in_log(const std::optional<BinaryOp>& accum, bool overwrites);
  void index_updates();
  void merge_updates();
  void drop_updates() noexcept;
  void merge_if_cheap();
  Layout merged_layout(Index entries) const;
  std::optional<Matrix> base_rows(const IndexList& rows, Index budget);

  const Type* type_;
  Shape shape_;
  Layouts layouts_;
  Lock lock_;  // a reader may index or merge the updates
  bool by_column_;
  Arena arena_;
  bool hides_iso_ = false;
  std::atomic<State> state_ = State::empty;
  std::atomic<bool> is_borrowed_ = false;
  std::atomic<bool> has_wide_pattern_ = false;
  uint32_t written_while_sparse_ = 0;
  uint32_t overwritten_ = 0;  // entries, in place, since the last merge

  NodePtr node_;
  Unique<Updates> updates_;  // with any, the node is ready, and the object may have outgrown it
  PatternPtr wide_pattern_;
  LoneEntry lone_{};
};

[[gnu::always_inline]] inline bool Collection::try_to_find(Index row, Index column,
                                                           const void*& value) const noexcept {
  if (by_column_) std::swap(row, column);

  const State now = state();
  if (now == State::settled) {
    const Matrix& A = node_->ready_value();
    const Index position = A.pattern->look_up(row, column);
    value = position != absent ? A.values->at(position) : nullptr;
    return true;
  }
  if (now == State::unsettled) return false;

  const bool is_lone = now != State::empty && row == lone_.row && column == lone_.column;
  value = is_lone ? lone_.value : nullptr;
  return true;
}

inline bool Collection::try_to_set(Index row, Index column, const void* value) noexcept {
  if (by_column_) std::swap(row, column);

  return updates_ ? updates_->log.try_append(row, column, value) : try_to_write(row, column, value);
}

}  // namespace tessera
