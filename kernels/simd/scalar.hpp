#pragma once

// The layer of simd.hpp with one lane, for any processor.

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

inline Vec load(const Ix* from, Mask mask) {
  return mask != 0 ? *from : 0;
}

inline void store(Ix* to, Vec v) {
  *to = v;
}

template <class Item>
Vec gather(const Item* items, Vec places, Mask mask) {
  return mask != 0 ? items[places] : 0;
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

inline unsigned match_blocks(const Ix* a, const Ix* b) {
  unsigned matches = 0;
  for (unsigned s = 0; s < 4; ++s) {
    for (unsigned t = 0; t < 4; ++t) matches |= static_cast<unsigned>(a[s] == b[t]) << (4 * s + t);
  }
  return matches;
}

}  // namespace tessera::TESSERA_ISA
