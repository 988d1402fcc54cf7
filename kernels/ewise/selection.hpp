#pragma once

// Keeping some of an array's items. The choice is a bit for each item, 64 to a word.

#include <cstddef>
#include <cstdint>

namespace tessera {

struct SelectionWord {
  uint64_t bits;
  uint64_t before;  // the number of items kept by earlier words
};

struct SelectionKernels {
  // Packs 64 flags, each 0 or 1, into the bits of each of n words.
  void (*pack)(const uint8_t* flags, size_t n, SelectionWord* words);

  // Sets `before` from the bits, and returns the total.
  uint64_t (*tally)(SelectionWord* words, size_t n);

  // Moves the items that n words keep to the front of `to`, which may be `from`.
  void (*compact)(void* to, const void* from, size_t item_size, const SelectionWord* words,
                  size_t n);

  // The reverse, for n items: those that have a bit come from their places among all the `kept`
  // items of `from`, and the others are zeros. Their words have no bit beyond them.
  void (*expand)(void* to, const void* from, size_t item_size, const SelectionWord* words, size_t n,
                 uint64_t kept);

  // For each of n positions, of `item_size` bytes, the number of items kept before it.
  void (*rank)(void* ranks, const void* positions, size_t item_size, size_t n,
               const SelectionWord* words);
};

}  // namespace tessera
