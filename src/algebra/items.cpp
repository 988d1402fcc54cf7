#include "algebra/items.hpp"

#include "algebra/wide_loops.hpp"

namespace tessera {
namespace {

constexpr size_t fewest_wide = 32;

template <class Word>
Word word_at(const void* items, size_t position) {
  Word word;
  std::memcpy(&word, item_at(items, position, sizeof word), sizeof word);
  return word;
}

// Loading both sides lets the loop be vectorised.
template <class Word>
void blend_loop(void* __restrict to, const uint8_t* flags, const void* yes, const void* no,
                size_t n) {
  for (size_t k = 0; k < n; ++k) {
    const Word first = word_at<Word>(yes, k);
    const Word second = word_at<Word>(no, k);
    const Word chosen = second ^ ((first ^ second) & (Word{0} - flags[k]));
    std::memcpy(item_at(to, k, sizeof chosen), &chosen, sizeof chosen);
  }
}

template <class Word>
void blend_words(void* to, const uint8_t* flags, const void* yes, const void* no, size_t n) {
  if (n >= fewest_wide && uses_wide_loops()) return wide<blend_loop<Word>>(to, flags, yes, no, n);
  blend_loop<Word>(to, flags, yes, no, n);
}

template <class Word>
void fill_loop(void* to, Word word, size_t n) {
#pragma GCC unroll 4
  for (size_t k = 0; k < n; ++k) std::memcpy(item_at(to, k, sizeof word), &word, sizeof word);
}

template <class Word>
void fill_words(void* to, const void* item, size_t n) {
  const Word word = word_at<Word>(item, 0);
  if (n >= fewest_wide && uses_wide_loops()) return wide<fill_loop<Word>>(to, word, n);
  fill_loop(to, word, n);
}

}  // namespace

void blend(void* to, const uint8_t* flags, const void* yes, const void* no, size_t item_size,
           size_t n) {
  switch (item_size) {
    case 1: return blend_words<uint8_t>(to, flags, yes, no, n);
    case 2: return blend_words<uint16_t>(to, flags, yes, no, n);
    case 4: return blend_words<uint32_t>(to, flags, yes, no, n);
    case 8: return blend_words<uint64_t>(to, flags, yes, no, n);
    default:
      for (size_t k = 0; k < n; ++k) {
        const void* side = flags[k] != 0 ? yes : no;
        std::memcpy(item_at(to, k, item_size), item_at(side, k, item_size), item_size);
      }
  }
}

void fill(void* to, const void* item, size_t item_size, size_t n) {
  if (n == 0) return;

  switch (item_size) {
    case 1: return fill_words<uint8_t>(to, item, n);
    case 2: return fill_words<uint16_t>(to, item, n);
    case 4: return fill_words<uint32_t>(to, item, n);
    case 8: return fill_words<uint64_t>(to, item, n);
    default:
      for (size_t k = 0; k < n; ++k) std::memcpy(item_at(to, k, item_size), item, item_size);
  }
}

}  // namespace tessera
