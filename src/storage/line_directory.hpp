#pragma once

#include <array>
#include <atomic>

#include "storage/index_array.hpp"

namespace tessera {

// Finds the line of a row among the names of a hypersparse pattern, by the row's leading bits.
// Where names cluster, as addresses do, a crowded slot is divided again by the bits that follow.
class LineDirectory {
 public:
  // There is at least one name.
  explicit LineDirectory(const IndexArray& names);

  size_t bytes() const;

  // `absent` if the row is not stored.
  Index line_of(const IndexArray& names, Index row) const {
    const Index slot = (row - lowest_) >> shift_;
    if (slot >= firsts_.size() - 1) return absent;

    const Range lines{firsts_[slot], firsts_[slot + 1]};
    return names.find(lines.size() > crowd ? narrowed(names, lines, row) : lines, row);
  }

  // The same for up to block_size rows, whose cache misses overlap.
  void find(const IndexArray& names, const Index* rows, size_t n, Index* lines) const;

 private:
  static constexpr Index crowd = 8;

  Range narrowed(const IndexArray& names, Range lines, Index row) const;
  void divide(const IndexArray& names, Range lines, size_t level);

  Index lowest_;
  int shift_;
  IndexArray firsts_;  // the first line of each slot

  // A crowd has no more parts than lines, so the ends of its parts are stored in its lines' places.
  std::array<IndexArray, 3> finer_;
};

// One that is made once enough searches have gone without, and then stays with the names. Any
// thread may use it. From then on that writes nothing.
class LazyLineDirectory {
 public:
  LazyLineDirectory() = default;
  LazyLineDirectory(const LazyLineDirectory&) = delete;
  LazyLineDirectory& operator=(const LazyLineDirectory&) = delete;
  ~LazyLineDirectory() { const Unique<LineDirectory> own(made_.load(std::memory_order_relaxed)); }

  // Null until it is made.
  const LineDirectory* get() const { return made_.load(std::memory_order_acquire); }

  [[gnu::always_inline]] Index line_of(const IndexArray& names, Index row) const noexcept {
    const LineDirectory* directory = get();
    return directory != nullptr ? directory->line_of(names, row) : search(names, row);
  }

 private:
  Index search(const IndexArray& names, Index row) const noexcept;

  mutable std::atomic<LineDirectory*> made_ = nullptr;
  mutable std::atomic<uint32_t> searches_ = 0;
};

}  // namespace tessera
