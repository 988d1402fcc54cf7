#pragma once

// Arrays of flags, each a byte that is 0 or 1, read a word at a time. These functions are static,
// so that the kernels of each instruction set can have their own.

#include <bit>
#include <cstddef>
#include <cstdint>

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
  const size_t in_words = std::endian::native == std::endian::little ? n / 8 * 8 : 0;
  if (in_words == 64) {
#pragma GCC unroll 8
    for (size_t k = 0; k < 64; k += 8) bits |= eight_from(k);
    return bits;
  }

  for (size_t k = 0; k < in_words; k += 8) bits |= eight_from(k);
  for (size_t k = in_words; k < n; ++k) bits |= uint64_t{flags[k]} << k;
  return bits;
}

// Calls visit(k) for each set flag from `first` to before `end`; or for each k, if `flags` is null.
template <class Visitor>
static inline void for_each_flagged(const uint8_t* flags, size_t first, size_t end,
                                    const Visitor& visit) {
  for (; first < end; first += 64) {
    const size_t n = end - first < 64 ? end - first : 64;
    uint64_t bits = flags != nullptr ? flag_bits(flags + first, n) : ~uint64_t{0} >> (64 - n);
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
  for (; k < n; ++k) total += flags[k];
  return total;
}

}  // namespace tessera
