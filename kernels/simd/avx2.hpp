#pragma once

// The layer of simd.hpp on AVX2.

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

namespace tessera::TESSERA_ISA {

using Ix = uint32_t;
inline constexpr Ix lanes = 8;

using Vec = Ix __attribute__((vector_size(32)));
using Mask = int __attribute__((vector_size(32)));

inline Vec splat(Ix x) {
  return Vec{} + x;
}

inline Vec iota() {
  return Vec{0, 1, 2, 3, 4, 5, 6, 7};
}

inline Mask first_lanes(Ix n) {
  return Mask(iota()) < Mask(splat(n));
}

inline Vec load(const Ix* from, Mask mask) {
  return Vec(_mm256_maskload_epi32(reinterpret_cast<const int*>(from), __m256i(mask)));
}

inline void store(Ix* to, Vec v) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), __m256i(v));
}

template <class Item>
Vec gather(const Item* items, Vec places, Mask mask) {
  const auto words =
      Vec(_mm256_mask_i32gather_epi32(_mm256_setzero_si256(), reinterpret_cast<const int*>(items),
                                      __m256i(places), __m256i(mask), sizeof(Item)));
  return words & static_cast<Item>(~Item{0});
}

inline unsigned bits(Mask mask) {
  return _mm256_movemask_ps(__m256(mask));
}

inline Ix count(Mask mask) {
  return __builtin_popcount(bits(mask));
}

// For each set of lanes, their numbers packed into bytes.
struct PackingOrders {
  uint64_t of[256] = {};

  consteval PackingOrders() {
    for (unsigned picked = 0; picked < 256; ++picked) {
      for (unsigned lane = lanes; lane-- > 0;) {
        if ((picked >> lane & 1) != 0) of[picked] = of[picked] << 8 | lane;
      }
    }
  }
};

inline constexpr PackingOrders packing_orders;

inline void compress_store(Ix* to, Vec v, Mask mask) {
  const __m256i order = _mm256_cvtepu8_epi32(_mm_loadu_si64(&packing_orders.of[bits(mask)]));
  store(to, Vec(_mm256_permutevar8x32_epi32(__m256i(v), order)));
}

inline Mask equal(Vec a, Vec b) {
  return a == b;
}

inline Mask less(Vec a, Vec b) {
  return a < b;
}

inline Mask and_not(Mask a, Mask b) {
  return a & ~b;
}

inline Vec select(Mask mask, Vec picked, Vec otherwise) {
  return Vec(_mm256_blendv_epi8(__m256i(otherwise), __m256i(picked), __m256i(mask)));
}

inline unsigned match_blocks(const Ix* a, const Ix* b) {
  const auto twice = [](const Ix* block) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(block)));
  };
  const auto spread = [&](Vec order) {
    return Vec(_mm256_permutevar_ps(__m256(twice(a)), __m256i(order)));
  };

  const auto columns = Vec(twice(b));
  return bits(spread(Vec{0, 0, 0, 0, 1, 1, 1, 1}) == columns) |
         bits(spread(Vec{2, 2, 2, 2, 3, 3, 3, 3}) == columns) << 8;
}

}  // namespace tessera::TESSERA_ISA
