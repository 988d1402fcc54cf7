#include <type_traits>

#include "kernels/ewise/parts.hpp"

namespace tessera::TESSERA_ISA {
namespace {

template <class Item>
Item item_of(const void* items, size_t k) {
  Item item;
  __builtin_memcpy(&item, static_cast<const char*>(items) + k * sizeof item, sizeof item);
  return item;
}

Extremes32 extremes(const uint32_t* items, size_t n) {
  uint32_t lowest = UINT32_MAX;
  uint32_t highest = 0;
  for (size_t k = 0; k < n; ++k) {
    lowest = smaller(lowest, items[k]);
    highest = larger(highest, items[k]);
  }
  return {lowest, highest};
}

uint32_t longest_row(const uint32_t* offsets, size_t n) {
  uint32_t longest = 0;
  for (size_t k = 0; k < n; ++k) longest = larger(longest, offsets[k + 1] - offsets[k]);
  return longest;
}

template <class Item>
uint64_t largest_of(const void* items, size_t n) {
  Item most = 0;
  for (size_t k = 0; k < n; ++k) most = larger(most, item_of<Item>(items, k));
  return most;
}

uint64_t largest_item(const void* items, size_t item_size, size_t n) {
  return item_size == 4 ? largest_of<uint32_t>(items, n) : largest_of<uint64_t>(items, n);
}

template <class Item>
size_t descents_of(const void* items, size_t n) {
  size_t found = 0;
  for (size_t k = 1; k < n; ++k) found += item_of<Item>(items, k) <= item_of<Item>(items, k - 1);
  return found;
}

size_t descents(const void* items, size_t item_size, size_t n) {
  return item_size == 4 ? descents_of<uint32_t>(items, n) : descents_of<uint64_t>(items, n);
}

template <class T>
bool to_bytes(uint8_t* __restrict to, const void* __restrict values, size_t n) {
  using Bits = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;

  Bits differences = 0;
  for (size_t k = 0; k < n; ++k) {
    auto whole = item_of<Bits>(values, k);

    // Adding a number whose last place is 1 leaves the nearest whole one in the low bits, with no
    // branch or conversion. Taking it away again shows whether that was exact.
    if constexpr (std::is_floating_point_v<T>) {
      constexpr T shift = sizeof(T) == 4 ? 0x1p23 : 0x1p52;
      const T shifted = item_of<T>(values, k) + shift;
      differences |= (__builtin_bit_cast(Bits, shifted - shift) & ~Bits{0} >> 1) ^ whole;
      whole = __builtin_bit_cast(Bits, shifted) ^ __builtin_bit_cast(Bits, shift);
    }

    to[k] = static_cast<uint8_t>(whole);
    differences |= whole >> 8;
  }
  return differences == 0;
}

}  // namespace

constinit const IndexLoops index_loops = {
    extremes,
    longest_row,
    largest_item,
    descents,
    {to_bytes<int32_t>, to_bytes<int64_t>, to_bytes<float>, to_bytes<double>}};

}  // namespace tessera::TESSERA_ISA
