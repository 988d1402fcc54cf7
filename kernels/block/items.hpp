#pragma once

// Moving values whose size is all that is known about them.

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "runtime/move_item.hpp"

namespace tessera {

// Calls body(size), with a compile-time constant for the built-in sizes so that memcpy is a move.
template <class Body>
void with_item_size(size_t size, const Body& body) {
  switch (size) {
    case 1: return body(std::integral_constant<size_t, 1>{});
    case 2: return body(std::integral_constant<size_t, 2>{});
    case 4: return body(std::integral_constant<size_t, 4>{});
    case 8: return body(std::integral_constant<size_t, 8>{});
    default: return body(size);
  }
}

inline std::byte* item_at(void* items, size_t position, size_t size) {
  return static_cast<std::byte*>(items) + position * size;
}

inline const std::byte* item_at(const void* items, size_t position, size_t size) {
  return static_cast<const std::byte*>(items) + position * size;
}

// These take their pointers as parameters, which a store of bytes cannot be thought to change.
template <class Size, class Position>
void gather_items(void* to, const void* from, Size size, const Position* positions, size_t n) {
#pragma GCC unroll 4
  for (size_t k = 0; k < n; ++k) {
    move_item(item_at(to, k, size), item_at(from, positions[k], size), size);
  }
}

template <class Size, class Position>
void scatter_items(void* to, const void* from, Size size, const Position* positions, size_t n) {
  for (size_t k = 0; k < n; ++k) {
    move_item(item_at(to, positions[k], size), item_at(from, k, size), size);
  }
}

// to[k] = from[positions[k]]
template <class Position>
void gather(void* to, const void* from, size_t item_size, const Position* positions, size_t n) {
  with_item_size(item_size, [=](auto size) { gather_items(to, from, size, positions, n); });
}

// to[positions[k]] = from[k]
template <class Position>
void scatter(void* to, const void* from, size_t item_size, const Position* positions, size_t n) {
  with_item_size(item_size, [=](auto size) { scatter_items(to, from, size, positions, n); });
}

// to[k] = flags[k] ? yes[k] : no[k]
void blend(void* to, const uint8_t* flags, const void* yes, const void* no, size_t item_size,
           size_t n);

// to[k] = *item
void fill(void* to, const void* item, size_t item_size, size_t n);

}  // namespace tessera
