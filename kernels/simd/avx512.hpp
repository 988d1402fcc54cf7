#pragma once

// The layer of simd.hpp on AVX-512.

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

namespace tessera::TESSERA_ISA {

using Ix = uint32_t;
inline constexpr Ix lanes = 16;

using Vec = Ix __attribute__((vector_size(64)));
using Mask = __mmask16;

inline Vec splat(Ix x) {
  return Vec{} + x;
}

inline Vec iota() {
  return Vec{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
}

inline Mask first_lanes(Ix n) {
  return _bzhi_u32(0xFFFF, n < lanes ? n : lanes);
}

inline Vec load(const Ix* from, Mask mask) {
  return Vec(_mm512_maskz_loadu_epi32(mask, from));
}

inline void store(Ix* to, Vec v) {
  _mm512_storeu_si512(to, __m512i(v));
}

// Unoptimised, GCC's gather is a macro that passes the mask as a signed number.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Woverflow"
template <class Item>
Vec gather(const Item* items, Vec places, Mask mask) {
  const auto words = Vec(_mm512_mask_i32gather_epi32(_mm512_setzero_si512(), mask, __m512i(places),
                                                     items, sizeof(Item)));
  return words & static_cast<Item>(~Item{0});
}
#pragma GCC diagnostic pop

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

inline unsigned match_blocks(const Ix* a, const Ix* b) {
  const auto four_times = [](const Ix* block) {
    const __m128i items = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block));
    return Vec(_mm512_maskz_broadcast_i32x4(0xFFFF, items));
  };

  const __m512 spread =
      _mm512_maskz_permutevar_ps(0xFFFF, __m512(four_times(a)), __m512i(iota() >> 2));
  return equal(Vec(spread), four_times(b));
}

}  // namespace tessera::TESSERA_ISA
