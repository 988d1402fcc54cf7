#pragma once

#include <algorithm>
#include "runtime/index.hpp"
#include "runtime/memory.hpp"

namespace tessera {

// Indices or offsets, 32 bits wide when their bound allows and 64 otherwise. One that a client gave
// may be wider than need be, and lack the padding.
class IndexArray {
 public:
  // This many zeros follow the last item, so that kernels can load short rows whole.
  static constexpr Index padding = 34;

  IndexArray() = default;

  // Uninitialised room for `size` items, none of which will exceed `largest`.
  IndexArray(Index size, Index largest);

  // The same for one that no kernel reads.
  static IndexArray unpadded(Index size, Index largest) {
    const size_t item_size = largest > UINT32_MAX ? sizeof(uint64_t) : sizeof(uint32_t);
    return {Bytes(size, item_size), size, item_size};
  }

  // `size` items at the start of some bytes.
  IndexArray(Bytes bytes, Index size, size_t item_size)
      : bytes_(std::move(bytes)), size_(size), wide_(item_size == sizeof(uint64_t)) {}

  // Borrows a range of an array, which must outlive it. Its padding is the items that follow.
  static IndexArray view(const IndexArray& whole, Range range);

  const Bytes& buffer() const { return bytes_; }
  Bytes& buffer() { return bytes_; }
  bool is_padded() const {
    return bytes_.is_borrowed() ? has_sequel_ : bytes() / item_size() >= size_ + padding;
  }

  // Zeroes the padding, if there is room for it.
  void pad() noexcept;

  Index size() const { return size_; }
  size_t item_size() const { return wide_ ? sizeof(uint64_t) : sizeof(uint32_t); }
  size_t bytes() const { return bytes_.size(); }

  template <class Item>
  Item* as() {
    return reinterpret_cast<Item*>(bytes_.data());
  }

  template <class Item>
  const Item* as() const {
    return reinterpret_cast<const Item*>(bytes_.data());
  }

  Index operator[](Index k) const { return wide_ ? as<uint64_t>()[k] : as<uint32_t>()[k]; }

  void set(Index k, Index item) {
    if (wide_) {
      as<uint64_t>()[k] = item;
    } else {
      as<uint32_t>()[k] = static_cast<uint32_t>(item);
    }
  }

  // Calls visitor(pointer to the items), which takes the test of the width out of a hot loop.
  template <class Visitor>
  auto visit(const Visitor& visitor) const {
    return wide_ ? visitor(as<uint64_t>()) : visitor(as<uint32_t>());
  }

  // The first position in an ascending range whose item is at least `item`, or else its end.
  // It halves the range without a branch, since the comparisons cannot be predicted.
  Index lower_bound(Range range, Index item) const {
    if (range.size() == 0) return range.end;

    return visit([&](const auto* items) {
      Index low = range.begin;
      for (Index size = range.size(); size > 1; size -= size / 2) {
        low = items[low + size / 2] < item ? low + size / 2 : low;
      }
      return low + (items[low] < item);
    });
  }

  // The position of `item` in an ascending range, or `absent`.
  Index find(Range range, Index item) const {
    const Index position = lower_bound(range, item);
    return position < range.end && (*this)[position] == item ? position : absent;
  }

  // The same where the range may not be in a cache, so its lines are fetched ahead of the steps.
  [[gnu::always_inline]] Index find_cold(Range range, Index item) const {
    if (range.size() == 0) return absent;
    return wide_ ? find_cold(as<uint64_t>(), range, item) : find_cold(as<uint32_t>(), range, item);
  }

  // Repeats an item until there are `size`. It leaves room to do that again.
  void extend(Index size, Index item);

  IndexArray copy(Index largest) const;

  // With the same width and the same room, which a client that gave the array may count on.
  IndexArray clone() const;

  // Uninitialised room for `size` items of the same width.
  IndexArray alike(Index size) const { return {size, wide_ ? UINT64_MAX : 0}; }

 private:
  template <class Item>
  [[gnu::always_inline]] static Index find_cold(const Item* items, Range range, Index item) {
    const Item* low = items + range.begin;
    Index size = range.size();
    for (; size > 2 * cache_line / sizeof(Item); size -= size / 2) {
      __builtin_prefetch(low + size / 4);
      __builtin_prefetch(low + size / 2 + size / 4);
      low = low[size / 2] <= item ? low + size / 2 : low;
    }

    __builtin_prefetch(low);
    __builtin_prefetch(low + size - 1);
    for (; size > 1; size -= size / 2) low += low[size / 2] <= item ? size / 2 : 0;
    return *low == item ? low - items : absent;
  }

  Bytes bytes_;
  Index size_ = 0;
  bool wide_ = false;
  bool has_sequel_ = false;  // of a view: enough may be read past its end
};

// Writes to an array, from a copy of its address that a loop can keep in a register.
class IndexWriter {
 public:
  explicit IndexWriter(IndexArray& array)
      : items_(array.as<void>()), wide_(array.item_size() == sizeof(uint64_t)) {}

  void set(Index k, Index item) const {
    if (wide_) {
      static_cast<uint64_t*>(items_)[k] = item;
    } else {
      static_cast<uint32_t*>(items_)[k] = static_cast<uint32_t>(item);
    }
  }

  // Each less `origin`.
  template <class Item>
  void copy(Index first, const Item* items, Index n, Index origin = 0) const {
    if (wide_) {
      copy_to(static_cast<uint64_t*>(items_) + first, items, n, origin);
    } else {
      copy_to(static_cast<uint32_t*>(items_) + first, items, n, origin);
    }
  }

 private:
  template <class To, class Item>
  static void copy_to(To* to, const Item* items, Index n, Index origin) {
    if (origin == 0) {
      std::copy_n(items, n, to);
    } else {
      std::transform(items, items + n, to,
                     [=](Item item) { return static_cast<To>(item - origin); });
    }
  }

  void* items_;
  bool wide_;
};

}  // namespace tessera
