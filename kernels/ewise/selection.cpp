#include "kernels/ewise/parts.hpp"
#include "kernels/simd/flags.hpp"
#include "kernels/simd/shuffles.hpp"
#include "runtime/move_item.hpp"

namespace tessera::TESSERA_ISA {
namespace {

void pack(const uint8_t* flags, size_t n, SelectionWord* words) {
  for (size_t word = 0; word < n; ++word) words[word].bits = word_of_flags(flags + 64 * word);
}

uint64_t tally(SelectionWord* words, size_t n) {
  uint64_t kept = 0;
  for (size_t word = 0; word < n; ++word) {
    words[word].before = kept;
    kept += __builtin_popcountll(words[word].bits);
  }
  return kept;
}

// Items of one size, which is given at run time if `fixed` is 0.
template <size_t fixed>
struct Mover {
  static constexpr size_t vector_bytes = 32;

  // Below this many items in a word, it is faster to move each by itself.
  static constexpr int fewest_shuffled = 8;

  // Whole vectors may be moved only while more items follow in both arrays.
  static void compact(char* to, const char* from, size_t given, const SelectionWord* words,
                      size_t n) {
    const size_t size = fixed > 0 ? fixed : given;
    for (size_t word = 0; word < n; ++word, from += 64 * size) {
      uint64_t bits = words[word].bits;
      if (bits == ~uint64_t{0}) {
        __builtin_memmove(to, from, 64 * size);
        to += 64 * size;
        continue;
      }

      if constexpr (has_shuffles<fixed>) {
        constexpr size_t step = vector_bytes / fixed;
        if (__builtin_popcountll(bits) >= fewest_shuffled && word + 1 < n &&
            words[n - 1].before - words[word + 1].before >= step) {
          for (size_t k = 0; k < 64; k += step, bits >>= step) {
            const unsigned some = bits % (1 << step);
            close_gaps<fixed>(to, from + k * size, some);
            to += __builtin_popcount(some) * size;
          }
        }
      }

      for (; bits != 0; bits &= bits - 1, to += size) {
        move_item(to, from + __builtin_ctzll(bits) * size, size);
      }
    }
  }

  static void expand(char* to, const char* from, size_t given, const SelectionWord* words, size_t n,
                     uint64_t kept) {
    const size_t size = fixed > 0 ? fixed : given;
    for (size_t first = 0; first < n; first += 64, to += 64 * size, ++words) {
      uint64_t bits = words->bits;
      const char* next = from + words->before * size;

      if constexpr (has_shuffles<fixed>) {
        constexpr size_t step = vector_bytes / fixed;
        if (first + 64 <= n && words->before + 64 + step <= kept) {
          for (size_t k = 0; k < 64; k += step, bits >>= step) {
            const unsigned some = bits % (1 << step);
            open_gaps<fixed>(to + k * size, next, some);
            next += __builtin_popcount(some) * size;
          }
          continue;
        }
      }

      __builtin_memset(to, 0, smaller<size_t>(n - first, 64) * size);
      for (; bits != 0; bits &= bits - 1, next += size) {
        move_item(to + __builtin_ctzll(bits) * size, next, size);
      }
    }
  }
};

template <class Body>
void with_mover(size_t item_size, const Body& body) {
  switch (item_size) {
    case 1: return body(Mover<1>{});
    case 2: return body(Mover<2>{});
    case 4: return body(Mover<4>{});
    case 8: return body(Mover<8>{});
    case 16: return body(Mover<16>{});
    default: return body(Mover<0>{});
  }
}

void compact(void* to, const void* from, size_t item_size, const SelectionWord* words, size_t n) {
  with_mover(item_size, [&](auto mover) {
    mover.compact(static_cast<char*>(to), static_cast<const char*>(from), item_size, words, n);
  });
}

void expand(void* to, const void* from, size_t item_size, const SelectionWord* words, size_t n,
            uint64_t kept) {
  with_mover(item_size, [&](auto mover) {
    mover.expand(static_cast<char*>(to), static_cast<const char*>(from), item_size, words, n, kept);
  });
}

template <class Position>
void rank_all(void* ranks, const void* positions, size_t n, const SelectionWord* words) {
  for (size_t t = 0; t < n; ++t) {
    const Position position = static_cast<const Position*>(positions)[t];
    const SelectionWord& word = words[position / 64];
    const uint64_t earlier = word.bits & ((uint64_t{1} << position % 64) - 1);
    static_cast<Position*>(ranks)[t] = word.before + __builtin_popcountll(earlier);
  }
}

void rank(void* ranks, const void* positions, size_t item_size, size_t n,
          const SelectionWord* words) {
  (item_size == 4 ? rank_all<uint32_t> : rank_all<uint64_t>)(ranks, positions, n, words);
}

}  // namespace

const SelectionKernels selection_kernels = {pack, tally, compact, expand, rank};

}  // namespace tessera::TESSERA_ISA
