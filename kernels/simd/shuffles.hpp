#pragma once

// Closing and opening the gaps between items of 4 or 8 bytes, 32 bytes at a time. Bit k says
// whether item k is one of those that count.

#include <cstddef>
#include <cstdint>

#if defined(__AVX2__)
#include <immintrin.h>
#endif

namespace tessera::TESSERA_ISA {

#if defined(__AVX2__)

template <size_t size>
inline constexpr bool has_shuffles = size == 4 || size == 8;

// For each set of items, the 32-bit lane that each lane is taken from. A gap has a negative one.
template <size_t size>
struct Shuffles {
  static constexpr unsigned items = 32 / size;

  int8_t closing[1 << items][8] = {};
  int8_t opening[1 << items][8] = {};

  consteval Shuffles() {
    for (unsigned bits = 0; bits < 1 << items; ++bits) {
      for (int8_t lane = 0, kept = 0; lane < 8; ++lane) {
        const bool counts = (bits >> (lane / (size / 4)) & 1) != 0;
        opening[bits][lane] = counts ? kept : -1;
        if (counts) closing[bits][kept++] = lane;
      }
    }
  }
};

template <size_t size>
inline constexpr Shuffles<size> shuffles;

// Each reads and writes all 32 bytes.
template <size_t size>
void close_gaps(char* to, const char* from, unsigned bits) {
  const __m256i order = _mm256_cvtepi8_epi32(_mm_loadu_si64(shuffles<size>.closing[bits]));
  const __m256i items = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), _mm256_permutevar8x32_epi32(items, order));
}

// The gaps get zeros.
template <size_t size>
void open_gaps(char* to, const char* from, unsigned bits) {
  const __m256i order = _mm256_cvtepi8_epi32(_mm_loadu_si64(shuffles<size>.opening[bits]));
  const __m256i items = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
  _mm256_storeu_si256(
      reinterpret_cast<__m256i*>(to),
      _mm256_andnot_si256(_mm256_srai_epi32(order, 31), _mm256_permutevar8x32_epi32(items, order)));
}

#else

template <size_t size>
inline constexpr bool has_shuffles = false;

template <size_t size>
void close_gaps(char* to, const char* from, unsigned bits);

template <size_t size>
void open_gaps(char* to, const char* from, unsigned bits);

#endif

}  // namespace tessera::TESSERA_ISA
