#pragma once

// Arrays of flags, each a byte that is 0 or 1, read a word at a time. These functions are static,
// so that the kernels of each instruction set can have their own.

#include <bit>
#include <cstddef>
#include <cstdint>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace tessera {

// Bit k is flag k, for n up to 64.
static inline uint64_t flag_bits(const uint8_t* flags, size_t n) {
  // The product has the eight flags side by side in its top byte.
  const auto eight_from = [flags](size_t k) {
    uint64_t word = 0;
    __builtin_memcpy(&word, flags + k, sizeof word);
    return (word * 0x0102040810204080 >> 56) << k;
  };

  uint64_t bits = 0;
  size_t k = 0;
#ifdef __SSE2__
  const auto sixteen_from = [flags](size_t first) {
    const __m128i some = _mm_loadu_si128(reinterpret_cast<const __m128i*>(flags + first));
    return static_cast<uint64_t>(_mm_movemask_epi8(_mm_slli_epi64(some, 7))) << first;
  };
  if (n == 64) return sixteen_from(0) | sixteen_from(16) | sixteen_from(32) | sixteen_from(48);
  for (; k + 16 <= n; k += 16) bits |= sixteen_from(k);
#endif

  for (; std::endian::native == std::endian::little && k + 8 <= n; k += 8) bits |= eight_from(k);
  for (; k < n; ++k) bits |= uint64_t{flags[k]} << k;
  return bits;
}

// Calls visit(k) for each set flag from `first` to before `end`; or for each k, if `flags` is null.
template <class Visitor>
static inline void for_each_flagged(const uint8_t* flags, size_t first, size_t end,
                                    const Visitor& visit) {
  for (; first < end; first += 64) {
    const size_t n = end - first < 64 ? end - first : 64;
    uint64_t bits = flags != nullptr ? flag_bits(flags + first, n) : ~uint64_t{0} >> (64 - n) % 64;
    for (; bits != 0; bits &= bits - 1) visit(first + __builtin_ctzll(bits));
  }
}

static inline size_t count_set(const uint8_t* flags, size_t n) {
  constexpr size_t run = 240;  // whose sum fits in a byte
  size_t total = 0;
  size_t k = 0;
  for (; k + run <= n; k += run) {
    uint8_t sum = 0;
    for (size_t t = 0; t < run; ++t) sum += flags[k + t];
    total += sum;
  }

  uint8_t rest = 0;
  for (; k < n; ++k) rest += flags[k];
  return total + rest;
}

}  // namespace tessera
