#pragma once

// The layer of simd.hpp on AVX-512.

#include "kernels/simd/x86_loads.hpp"

namespace tessera::TESSERA_ISA {

using Ix = uint32_t;
inline constexpr Ix lanes = 16;

using Vec = Ix __attribute__((vector_size(64)));
using Mask = __mmask16;

// The unmasked forms of some intrinsics make GCC 12 warn of an uninitialised variable.
inline constexpr Mask all_lanes = 0xFFFF;

inline Vec splat(Ix x) {
  return Vec{} + x;
}

inline Vec iota() {
  return Vec{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
}

inline Mask first_lanes(Ix n) {
  return _bzhi_u32(all_lanes, n < lanes ? n : lanes);
}

inline Vec load(const Ix* from) {
  return Vec(_mm512_loadu_si512(from));
}

inline Vec load(const Ix* from, Mask mask) {
  return Vec(_mm512_maskz_loadu_epi32(mask, from));
}

inline void store(Ix* to, Vec v) {
  _mm512_storeu_si512(to, __m512i(v));
}

// Packs in a register: the instruction's own store form is very slow on Zen 4.
inline void compress_store(Ix* to, Vec v, Mask mask) {
  store(to, Vec(_mm512_mask_compress_epi32(__m512i(v), mask, __m512i(v))));
}

inline Mask equal(Vec a, Vec b) {
  return _mm512_cmpeq_epu32_mask(__m512i(a), __m512i(b));
}

inline Mask less(Vec a, Vec b) {
  return _mm512_cmplt_epu32_mask(__m512i(a), __m512i(b));
}

inline Mask and_not(Mask a, Mask b) {
  return _kandn_mask16(b, a);
}

inline Vec select(Mask mask, Vec picked, Vec otherwise) {
  return Vec(_mm512_mask_blend_epi32(mask, __m512i(otherwise), __m512i(picked)));
}

inline unsigned bits(Mask mask) {
  return mask;
}

inline Ix count(Mask mask) {
  return __builtin_popcount(mask);
}

inline Vec running_max(Vec v) {
  auto x = __m512i(v);
  x = _mm512_maskz_max_epu32(all_lanes, x, _mm512_maskz_alignr_epi32(0xFFFE, x, x, 15));
  x = _mm512_maskz_max_epu32(all_lanes, x, _mm512_maskz_alignr_epi32(0xFFFC, x, x, 14));
  x = _mm512_maskz_max_epu32(all_lanes, x, _mm512_maskz_alignr_epi32(0xFFF0, x, x, 12));
  x = _mm512_maskz_max_epu32(all_lanes, x, _mm512_maskz_alignr_epi32(0xFF00, x, x, 8));
  return Vec(x);
}

using Floats = float __attribute__((vector_size(64)));

inline Floats as_floats(Vec v) {
  using Signed = int __attribute__((vector_size(sizeof v)));
  return __builtin_convertvector(Signed(v), Floats);
}

inline Vec bit_widths(Vec v) {
  return (Vec(as_floats(v)) >> 23) - 126;
}

// A product that does not fit converts to 2^31.
inline Vec scaled(Vec v, float factor) {
  return Vec(_mm512_maskz_cvttps_epi32(all_lanes, __m512(as_floats(v) * factor)));
}

inline __m512i side_by_side(__m256i low, __m256i high) {
  return _mm512_maskz_inserti64x4(0xFF, _mm512_castsi256_si512(low), high, 1);
}

template <class Item>
Vec look_up(const Item* items, const Ix* places, size_t n) {
  const __m256i low = look_up_eight(items, places);
  return Vec(side_by_side(low, n > 8 ? look_up_eight(items, places + 8) : low));
}

// The items of two vectors, numbered through.
inline Vec permute(Vec low, Vec high, Vec places) {
  return Vec(_mm512_permutex2var_epi32(__m512i(low), __m512i(places), __m512i(high)));
}

struct Bounds {
  Vec begin;
  Vec end;
};

inline Bounds row_bounds(const Ix* offsets, const Ix* rows) {
  const Vec near = load(rows) - rows[0];
  if (less(near, splat(2 * lanes - 1)) == all_lanes) {
    const Vec low = load(offsets + rows[0]);
    const Vec high = load(offsets + rows[0] + lanes);
    return {permute(low, high, near), permute(low, high, near + 1)};
  }

  const auto eight = [&](const Ix* r) {
    return Vec(side_by_side(bounds_of_four(offsets, r[0], r[1], r[2], r[3]),
                            bounds_of_four(offsets, r[4], r[5], r[6], r[7])));
  };
  const Vec low = eight(rows);
  const Vec high = eight(rows + 8);
  return {permute(low, high, 2 * iota()), permute(low, high, 2 * iota() + 1)};
}

inline unsigned match_blocks(const Ix* a, const Ix* b) {
  const auto four_times = [](const Ix* block) {
    const __m128i items = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block));
    return Vec(_mm512_maskz_broadcast_i32x4(all_lanes, items));
  };

  const __m512 spread =
      _mm512_maskz_permutevar_ps(all_lanes, __m512(four_times(a)), __m512i(iota() >> 2));
  return equal(Vec(spread), four_times(b));
}

}  // namespace tessera::TESSERA_ISA
