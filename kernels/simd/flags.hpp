#pragma once

// Between flags, each a byte that is 0 or 1, the bits of a word, and lists of positions.

#if defined(__SSE2__)
#include <immintrin.h>
#endif

#include "kernels/simd/simd.hpp"
#include "runtime/flags.hpp"

namespace tessera::TESSERA_ISA {

// Bit k is flag k, of 64.
inline uint64_t word_of_flags(const uint8_t* flags) {
#if defined(__AVX2__)
  const auto half = [&](int k) -> uint64_t {
    const __m256i bytes = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(flags) + k);
    return static_cast<uint32_t>(_mm256_movemask_epi8(_mm256_slli_epi64(bytes, 7)));
  };
  return half(0) | half(1) << 32;
#elif defined(__SSE2__)
  const auto quarter = [&](int k) -> uint64_t {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(flags) + k);
    return _mm_movemask_epi8(_mm_slli_epi64(bytes, 7));
  };
  return quarter(0) | quarter(1) << 16 | quarter(2) << 32 | quarter(3) << 48;
#elif defined(TESSERA_NEON)
  // Each flag moves to its own bit, and three rounds of adding neighbours leave a byte for eight.
  const auto quarter = [&](int k) {
    constexpr int8x16_t places = {0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7};
    return vshlq_u8(vld1q_u8(flags + 16 * k), places);
  };
  const uint8x16_t fours =
      vpaddq_u8(vpaddq_u8(quarter(0), quarter(1)), vpaddq_u8(quarter(2), quarter(3)));
  return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)), 0);
#else
  return flag_bits(flags, 64);
#endif
}

// Lists first + k for each set bit k, and returns the list's end. It may write `lanes` more.
inline Ix* list_bits(uint64_t word, Ix first, Ix* list) {
  if constexpr (lanes == 1) {
    for (; word != 0; word &= word - 1) *list++ = first + __builtin_ctzll(word);
  } else {
    const Vec lane_bits = splat(1) << iota();
    for (Ix k = 0; k < 64; k += lanes) {
      const Mask set = equal(splat(static_cast<Ix>(word >> k)) & lane_bits, lane_bits);
      compress_store(list, splat(first + k) + iota(), set);
      list += count(set);
    }
  }
  return list;
}

}  // namespace tessera::TESSERA_ISA
