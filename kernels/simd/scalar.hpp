#pragma once

// The layer of simd.hpp with one lane, for any processor.

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include <cstddef>
#include <cstdint>

namespace tessera::TESSERA_ISA {

#ifdef TESSERA_WIDE_INDICES
using Ix = uint64_t;
#else
using Ix = uint32_t;
#endif

inline constexpr Ix lanes = 1;

using Vec = Ix;
using Mask = unsigned;

inline Vec splat(Ix x) {
  return x;
}

inline Vec iota() {
  return 0;
}

inline Mask first_lanes(Ix /*n*/) {
  return 1;
}

inline Vec load(const Ix* from) {
  return *from;
}

inline Vec load(const Ix* from, Mask mask) {
  return mask != 0 ? *from : 0;
}

inline void store(Ix* to, Vec v) {
  *to = v;
}

inline void compress_store(Ix* to, Vec v, Mask /*mask*/) {
  *to = v;
}

inline Mask equal(Vec a, Vec b) {
  return a == b;
}

inline Mask less(Vec a, Vec b) {
  return a < b;
}

inline Mask and_not(Mask a, Mask b) {
  return a & (b ^ 1);
}

inline Vec select(Mask mask, Vec picked, Vec otherwise) {
  return mask != 0 ? picked : otherwise;
}

inline unsigned bits(Mask mask) {
  return mask;
}

inline Ix count(Mask mask) {
  return mask;
}

inline Vec running_max(Vec v) {
  return v;
}

inline Vec bit_widths(Vec v) {
  return 64 - __builtin_clzll(v | 1);
}

inline Vec scaled(Vec v, float factor) {
  const float product = static_cast<float>(static_cast<int64_t>(v)) * factor;
  return static_cast<Ix>(static_cast<int64_t>(product < 0x1p31F ? product : 0x1p31F));
}

template <class Item>
Vec look_up(const Item* items, const Ix* places, size_t /*n*/) {
  return items[*places];
}

struct Bounds {
  Vec begin;
  Vec end;
};

inline Bounds row_bounds(const Ix* offsets, const Ix* rows) {
  return {offsets[*rows], offsets[size_t{*rows} + 1]};
}

inline unsigned match_blocks(const Ix* a, const Ix* b) {
#if defined(__SSE2__) && !defined(TESSERA_WIDE_INDICES)
  const __m128i columns = _mm_loadu_si128(reinterpret_cast<const __m128i*>(b));
  const auto row = [&](int s) {
    return _mm_cmpeq_epi32(_mm_set1_epi32(static_cast<int>(a[s])), columns);
  };
  return _mm_movemask_epi8(
      _mm_packs_epi16(_mm_packs_epi32(row(0), row(1)), _mm_packs_epi32(row(2), row(3))));
#else
  unsigned matches = 0;
  for (unsigned s = 0; s < 4; ++s) {
    for (unsigned t = 0; t < 4; ++t) matches |= static_cast<unsigned>(a[s] == b[t]) << (4 * s + t);
  }
  return matches;
#endif
}

}  // namespace tessera::TESSERA_ISA
