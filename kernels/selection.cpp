#include "kernels/kernel_parts.hpp"

namespace tessera::TESSERA_ISA {
namespace {

void pack(const uint8_t* flags, size_t n, SelectionWord* words) {
  // The product moves the low bit of each of eight bytes into the top byte.
  constexpr uint64_t collect = 0x0102040810204080;
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

  for (size_t word = 0; word < n; ++word) {
    uint64_t packed = 0;
    for (size_t part = 0; part < 8; ++part) {
      uint64_t eight = 0;
      __builtin_memcpy(&eight, flags + 64 * word + 8 * part, 8);
      packed |= (eight * collect) >> 56 << (8 * part);
    }

    words[word].bits = packed;
  }
}

uint64_t tally(SelectionWord* words, size_t n) {
  uint64_t kept = 0;
  for (size_t word = 0; word < n; ++word) {
    words[word].before = kept;
    kept += __builtin_popcountll(words[word].bits);
  }
  return kept;
}

[[gnu::always_inline]] inline void compact_items(char* to, const char* from, size_t size,
                                                 const SelectionWord* words, size_t n) {
  for (size_t word = 0; word < n; ++word, from += 64 * size) {
    if (words[word].bits == ~uint64_t{0}) {
      __builtin_memmove(to, from, 64 * size);
      to += 64 * size;
      continue;
    }

    for (uint64_t left = words[word].bits; left != 0; left &= left - 1, to += size) {
      __builtin_memmove(to, from + __builtin_ctzll(left) * size, size);
    }
  }
}

void compact(void* to, const void* from, size_t item_size, const SelectionWord* words, size_t n) {
  auto* target = static_cast<char*>(to);
  const auto* source = static_cast<const char*>(from);

  switch (item_size) {
    case 1: return compact_items(target, source, 1, words, n);
    case 2: return compact_items(target, source, 2, words, n);
    case 4: return compact_items(target, source, 4, words, n);
    case 8: return compact_items(target, source, 8, words, n);
    default: return compact_items(target, source, item_size, words, n);
  }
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

const SelectionKernels selection_kernels = {pack, tally, compact, rank};

}  // namespace tessera::TESSERA_ISA
