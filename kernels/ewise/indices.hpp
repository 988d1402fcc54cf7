#pragma once

// Passes over arrays of indices and values that only sum them up, and are short of unsigned or
// 64-bit comparisons unless they are compiled for an instruction set.

#include <cstddef>
#include <cstdint>

namespace tessera {

struct Extremes32 {
  uint32_t lowest;
  uint32_t highest;
};

struct IndexLoops {
  Extremes32 (*extremes)(const uint32_t* items, size_t n);

  // Of n rows.
  uint32_t (*longest_row)(const uint32_t* offsets, size_t n);

  // These two take items of 4 or 8 bytes, which need not be aligned. A descent is an item that is
  // not above the one before.
  uint64_t (*largest)(const void* items, size_t item_size, size_t n);
  size_t (*descents)(const void* items, size_t item_size, size_t n);

  // Gives the bytes of some values, and says whether all are exactly those. -0.0 and NaN are not,
  // as their bits would not come back. In the order of FusedType.
  bool (*to_bytes[4])(uint8_t* to, const void* values, size_t n);
};

}  // namespace tessera
