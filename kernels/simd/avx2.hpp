#pragma once

// The layer of simd.hpp on AVX2.

#include "kernels/simd/x86_loads.hpp"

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

inline Vec load(const Ix* from) {
  return Vec(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from)));
}

inline Vec load(const Ix* from, Mask mask) {
  return Vec(_mm256_maskload_epi32(reinterpret_cast<const int*>(from), __m256i(mask)));
}

inline void store(Ix* to, Vec v) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), __m256i(v));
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

inline Vec running_max(Vec v) {
  const auto with = [&](Vec order) {
    v = Vec(_mm256_max_epu32(__m256i(v), _mm256_permutevar8x32_epi32(__m256i(v), __m256i(order))));
  };
  with(Vec{0, 0, 1, 2, 3, 4, 5, 6});
  with(Vec{0, 0, 0, 1, 2, 3, 4, 5});
  with(Vec{0, 0, 0, 0, 0, 1, 2, 3});
  return v;
}

using Floats = float __attribute__((vector_size(32)));

inline Floats as_floats(Vec v) {
  using Signed = int __attribute__((vector_size(sizeof v)));
  return __builtin_convertvector(Signed(v), Floats);
}

inline Vec bit_widths(Vec v) {
  return (Vec(as_floats(v)) >> 23) - 126;
}

// A product that does not fit converts to 2^31.
inline Vec scaled(Vec v, float factor) {
  return Vec(_mm256_cvttps_epi32(__m256(as_floats(v) * factor)));
}

template <class Item>
Vec look_up(const Item* items, const Ix* places, size_t /*n*/) {
  return Vec(look_up_eight(items, places));
}

struct Bounds {
  Vec begin;
  Vec end;
};

inline Bounds row_bounds(const Ix* offsets, const Ix* rows) {
  const Vec near = load(rows) - rows[0];
  if (bits(less(near, splat(lanes))) == 0xFF) {
    const auto from = [&](const Ix* window) {
      return Vec(_mm256_permutevar8x32_epi32(__m256i(load(window)), __m256i(near)));
    };
    return {from(offsets + rows[0]), from(offsets + rows[0] + 1)};
  }

  const auto low = __m256(bounds_of_four(offsets, rows[0], rows[1], rows[4], rows[5]));
  const auto high = __m256(bounds_of_four(offsets, rows[2], rows[3], rows[6], rows[7]));
  return {Vec(_mm256_shuffle_ps(low, high, 0x88)), Vec(_mm256_shuffle_ps(low, high, 0xDD))};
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
