#pragma once

// Scattered loads that the AVX2 and AVX-512 layers share.

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

namespace tessera::TESSERA_ISA {

// items[places[t]] for t below 8, zero-extended.
template <class Item>
__m256i look_up_eight(const Item* items, const uint32_t* places) {
  if constexpr (sizeof(Item) == 4) {
    using Eight = uint32_t __attribute__((vector_size(32)));
    return __m256i(Eight{items[places[0]], items[places[1]], items[places[2]], items[places[3]],
                         items[places[4]], items[places[5]], items[places[6]], items[places[7]]});
  } else {
    using Eight = uint16_t __attribute__((vector_size(16)));
    return _mm256_cvtepu16_epi32(
        __m128i(Eight{items[places[0]], items[places[1]], items[places[2]], items[places[3]],
                      items[places[4]], items[places[5]], items[places[6]], items[places[7]]}));
  }
}

// The two offsets of each of four rows, side by side.
inline __m256i bounds_of_four(const uint32_t* offsets, uint32_t a, uint32_t b, uint32_t c,
                              uint32_t d) {
  const auto twice = [&](uint32_t row) {
    long long both = 0;
    __builtin_memcpy(&both, offsets + row, sizeof both);
    return _mm256_set1_epi64x(both);
  };
  return _mm256_blend_epi32(_mm256_blend_epi32(twice(a), twice(b), 0x0C),
                            _mm256_blend_epi32(twice(c), twice(d), 0xC0), 0xF0);
}

}  // namespace tessera::TESSERA_ISA
