#pragma once

// A stable sort by unsigned keys, for one thread and items that fit in its cache.

#include <algorithm>
#include <bit>
#include <numeric>

#include "runtime/index.hpp"
#include "runtime/off_stack.hpp"

namespace tessera {

template <class Key>
int bits_of(Key key) {
  if constexpr (sizeof(Key) > sizeof(uint64_t)) {
    const auto high = static_cast<uint64_t>(key >> 64);
    return high != 0 ? 64 + bits_of(high) : bits_of(static_cast<uint64_t>(key));
  } else {
    return static_cast<int>(std::bit_width(key));
  }
}

// An item's key, and where the item stood.
template <class Key>
struct Keyed {
  Key key;
  std::conditional_t<sizeof(Key) == sizeof(uint32_t), uint32_t, Index> ordinal;
};

namespace radix {

inline constexpr size_t longest_ranked = 24;
inline constexpr int widest_digit = 11;
inline constexpr int most_passes = 4;
inline constexpr int ordinal_bits = 6;
inline constexpr size_t longest_abridged = size_t{1} << ordinal_bits;

// Counting the items that go before each takes no branch on a key.
template <class Item, class KeyOf>
void sort_by_rank(const Item* from, Item* to, size_t n, const KeyOf& key_of) {
  for (size_t k = 0; k < n; ++k) {
    const auto key = key_of(from[k]);
    size_t rank = 0;
    for (size_t other = 0; other < n; ++other) {
      rank += key_of(from[other]) < key;
      rank += (key_of(from[other]) == key) & (other < k);
    }
    to[rank] = from[k];
  }
}

// The same for long keys, which differ from `lowest` in so many bits. Their leading bits and the
// ordinal make a short key, of which several are compared at once. That leaves few out of order.
template <class Item, class KeyOf, class Key>
void sort_by_abridged_rank(const Item* from, Item* to, size_t n, const KeyOf& key_of, Key lowest,
                           int bits) {
  constexpr size_t group = 8;
  const int shift = std::max(0, bits + ordinal_bits - 31);
  int32_t abridged[longest_abridged + group];
  for (size_t k = 0; k < n; ++k)
    abridged[k] = static_cast<int32_t>((key_of(from[k]) - lowest) >> shift << ordinal_bits | k);
  std::fill_n(abridged + n, group, INT32_MAX);

  for (size_t first = 0; first < n; first += group) {
    int32_t ranks[group] = {};
    for (size_t other = 0; other < n; ++other) {
#pragma omp simd
      for (size_t k = 0; k < group; ++k) ranks[k] += abridged[other] < abridged[first + k];
    }
    for (size_t k = first; k < std::min(first + group, n); ++k) to[ranks[k - first]] = from[k];
  }

  for (size_t k = 1; k < n; ++k) {
    for (size_t at = k; at > 0 && key_of(to[at]) < key_of(to[at - 1]); --at)
      std::swap(to[at], to[at - 1]);
  }
}

// Leaves in `ends` where the items with each digit end.
template <class Item, class DigitOf>
void deal(const Item* from, Item* to, size_t n, size_t* ends, size_t digits, DigitOf digit_of) {
  std::fill_n(ends, digits, 0);
  for (size_t k = 0; k < n; ++k) ++ends[digit_of(from[k])];
  std::exclusive_scan(ends, ends + digits, ends, size_t{0});
  for (size_t k = 0; k < n; ++k) {
    const Item item = from[k];
    to[ends[digit_of(item)]++] = item;
  }
}

}  // namespace radix

// `room` is for as many items. Returns the one of the two arrays that has them in order.
template <class Item, class KeyOf>
Item* radix_sort(Item* items, Item* room, size_t n, KeyOf key_of) {
  if (n < 2) return items;
  if (n <= radix::longest_ranked && sizeof(key_of(*items)) <= sizeof(uint64_t)) {
    radix::sort_by_rank(items, room, n, key_of);
    return room;
  }

  auto lowest = key_of(items[0]);
  auto highest = lowest;
  size_t descents = 0;
  for (size_t k = 1; k < n; ++k) {
    const auto key = key_of(items[k]);
    descents += key < key_of(items[k - 1]);
    lowest = std::min(lowest, key);
    highest = std::max(highest, key);
  }
  if (descents == 0) return items;

  const int bits = bits_of<decltype(lowest)>(highest - lowest);
  const bool is_long = bits > 32;
  if (n <= (is_long ? radix::longest_abridged : radix::longest_ranked)) {
    radix::sort_by_abridged_rank(items, room, n, key_of, lowest, bits);
    return room;
  }

  // The digits are no wider than the items are worth.
  const int widest = std::min(radix::widest_digit, bits_of(n) + 1);
  const int passes = (bits + widest - 1) / widest;
  const int width = (bits + passes - 1) / passes;
  const size_t digits = size_t{1} << width;

  const OffStackRoom counters(digits * sizeof(size_t));
  auto* const ends = static_cast<size_t*>(counters.data());
  const auto deal_by = [&](int shift) {
    radix::deal(items, room, n, ends, digits, [=](const Item& item) {
      return static_cast<size_t>((key_of(item) - lowest) >> shift) & (digits - 1);
    });
    std::swap(items, room);
  };

  if (passes <= radix::most_passes && !is_long) {
    for (int shift = 0; shift < bits; shift += width) deal_by(shift);
    return items;
  }

  // Long keys mostly differ in their first digits.
  deal_by(bits - width);
  for (size_t digit = 0, begin = 0; digit < digits; begin = ends[digit++]) {
    const size_t size = ends[digit] - begin;
    if (size < 2) continue;

    const Item* sorted = radix_sort(items + begin, room + begin, size, key_of);
    if (sorted != items + begin) std::copy_n(sorted, size, items + begin);
  }
  return items;
}

template <class Key>
Keyed<Key>* radix_sort(Keyed<Key>* items, Keyed<Key>* room, size_t n) {
  return radix_sort(items, room, n, [](const Keyed<Key>& item) { return item.key; });
}

}  // namespace tessera
