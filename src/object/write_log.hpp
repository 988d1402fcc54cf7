#pragma once

// Writes in the order in which they were made, until they are sorted all at once.

#include <atomic>
#include <cstring>

#include "storage/entry_sort.hpp"

namespace tessera {

// Writes to a matrix, in its type and shape. Either part may be null.
struct WriteBatch {
  Matrix set = {};
  PatternPtr removed = {};  // before those are set

  // A built-in operator on that type, which joins `set` to the entries that are there. With one,
  // nothing is removed.
  std::optional<BinaryOp> accum = {};

  // For a log alone: `set` may be a smaller matrix, whose rows start there.
  Index first_row = 0;

  Index size() const {
    return (set.pattern ? set.entries() : 0) + (removed ? removed->entries() : 0);
  }
};

// A single write takes its indices, and a value only once two have differed. A large batch stays
// the sorted run that it is. A copy shares all that has been logged, and then each goes its own
// way.
class WriteLog {
 public:
  explicit WriteLog(const Type* type) : type_(type) {}

  Index size() const { return size_; }
  size_t bytes() const { return bytes_; }

  // All of its writes accumulate by one operator, or none does. An empty one takes any.
  const std::optional<BinaryOp>& accum() const { return accum_; }
  bool takes(const std::optional<BinaryOp>& accum) const;

  // A null value removes the entry. Says whether there was room.
  bool try_append(Index row, Index column, const void* value) noexcept {
    return !accum_ && try_list(row, column, value);
  }

  bool try_append(Index row, Index column, const void* value,
                  const std::optional<BinaryOp>& accum) noexcept {
    return size_ > 0 && takes(accum) && try_list(row, column, value);
  }

  // The log must take them. It is as it was if they fail.
  void append(Shape shape, Index row, Index column, const void* value,
              const std::optional<BinaryOp>& accum = {});
  void append(Shape shape, const WriteBatch& batch);

  // Must come before it is copied.
  void seal() const noexcept;

  // Forgets the writes, but keeps a little room for more of their kinds.
  void clear() noexcept;

  bool ascends() const { return ascends_; }
  bool may_touch(Range rows, Range columns) const;

  // Calls visit(row, column, value) for each write in turn.
  void replay(FunctionRef<void(Index row, Index column, const void* value)> visit) const;

  // One batch that does to `base` what all the writes do. There is at least one.
  WriteBatch sorted(const Matrix& base) const;

  // Whether it only adds entries, in order, after those of a compressed matrix; and the two as one.
  bool follows(const Matrix& base) const;
  Matrix joined_to(const Matrix& base) const;

 private:
  // Consecutive writes: a run, or else a list of single ones.
  struct Segment {
    Segment() = default;
    Segment(const Segment&) = delete;
    Segment& operator=(const Segment&) = delete;
    ~Segment();

    std::shared_ptr<Segment> older;
    Index size = 0;

    Matrix run;
    Index first_row = 0;

    std::atomic<Index> room = 0;  // 0 once two logs have it
    Shape shape{};
    IndexArray rows;  // none in a vector
    IndexArray columns;
    Bytes values;
    bool has_one_value = true;

    Buffer<uint8_t> is_removal;  // none if `removes` holds for all
    bool removes = false;
  };

  struct Bounds {
    Index lowest = absent;
    Index highest = 0;

    void add(Index index) {
      lowest = std::min(lowest, index);
      highest = std::max(highest, index);
    }
  };

  class Reader;

  bool try_list(Index row, Index column, const void* value) noexcept;
  void list(Shape shape, Index row, Index column, const void* value);
  void add_list(Shape shape, const void* value);
  void add_entries(Shape shape, const Matrix& entries, Index first_row, bool removes);
  void add_run(const Matrix& run, Index first_row, bool removes);
  void add_segment(std::shared_ptr<Segment> segment, size_t bytes) noexcept;
  void note_value(const void* value);

  void note_place(Index row, Index column) noexcept {
    ascends_ &= size_ == 0 || row > last_row_ || (row == last_row_ && column > last_column_);
    last_row_ = row;
    last_column_ = column;
    rows_.add(row);
    columns_.add(column);
  }

  const Type* type_;
  std::shared_ptr<Segment> newest_;
  Index size_ = 0;
  Index removals_ = 0;
  size_t bytes_ = 0;
  std::optional<BinaryOp> accum_;

  Bounds rows_;
  Bounds columns_;
  bool ascends_ = true;  // each place comes after the one before
  Index last_row_ = 0;
  Index last_column_ = 0;

  // The kinds of writes that it has seen.
  ValuesPtr first_value_;  // iso; null until one is set
  bool values_differ_ = false;
  bool has_removals_ = false;
};

inline bool WriteLog::try_list(Index row, Index column, const void* value) noexcept {
  if (!newest_) return false;

  Segment& list = *newest_;
  const Index k = list.size;
  if (k >= list.room.load(std::memory_order_relaxed) || row >= list.shape.nrows ||
      column >= list.shape.ncols)
    return false;

  if (list.is_removal.size() > 0) {
    list.is_removal[k] = value == nullptr;
  } else if (list.removes != (value == nullptr)) {
    return false;
  }

  bool fits = true;
  with_item_size(type_->size, [&](auto size) {
    if (list.has_one_value) {
      fits = value == nullptr || std::memcmp(list.values.data(), value, size) == 0;
    } else if (value != nullptr) {
      move_item(item_at(list.values.data(), k, size), value, size);
    } else {
      std::memset(item_at(list.values.data(), k, size), 0, size);
    }
  });
  if (!fits) return false;

  if (list.shape.nrows > 1) list.rows.set(k, row);
  list.columns.set(k, column);
  list.size = k + 1;

  note_place(row, column);
  ++size_;
  removals_ += value == nullptr;
  return true;
}

}  // namespace tessera
