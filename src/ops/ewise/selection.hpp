#pragma once

#include <array>
#include <span>

#include "kernels/kernel_set.hpp"
#include "runtime/threads.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// Some of a pattern's entries, at a bit each.
class Selection {
 public:
  // Sets a flag, 0 or 1, for each of at most block_size entries. Several threads call it.
  using Test = FunctionRef<void(Range entries, uint8_t* flags)>;

  Selection(PatternPtr from, Test test, double nanoseconds_per_entry = 0.5);
  Selection(PatternPtr from, const Buffer<uint8_t>& flags);

  // Starts with no entry. Threads add() them, and then one calls close().
  explicit Selection(PatternPtr from);

  // Of some number of items, which have no pattern.
  explicit Selection(Index items);

  Selection(const Selection&) = delete;
  Selection& operator=(const Selection&) = delete;

  template <class Position>
  void add(const Position* entries, size_t n) {
    for (size_t t = 0; t < n; ++t) {
      const uint64_t bit = uint64_t{1} << entries[t] % 64;
      __atomic_fetch_or(&words_[entries[t] / 64].bits, bit, __ATOMIC_RELAXED);
    }
  }

  // The same for at most block_size flags, from a multiple of 64 on. They have room for block_size.
  void set(Range entries, uint8_t* flags);

  // For a caller that sets the bits itself.
  SelectionWord* words() { return words_.data(); }

  // Adds all that another has not.
  void add_complement(const Selection& other, Index entries);

  void close();

  Index kept() const { return kept_; }

  // The pattern itself if every entry is kept.
  PatternPtr pattern() const;

  // `A` has the pattern that was selected from.
  Matrix of(const Matrix& A) const;

  // Keeps the chosen values in an array that nothing else refers to. On few threads, that
  // takes no second array.
  void compact_in_place(Values& values) const;

  // Hands over the chosen items of an array of built-in values, at most block_size at a time, with
  // the range that they take among the kept ones. Several threads call `take`.
  void for_each_block(const void* items, const Type* type,
                      FunctionRef<void(Range kept, const void* items)> take) const;

  // A flag for each of at most block_size entries, from a multiple of 64 on. It writes them
  // eight at a time.
  void get(Range entries, uint8_t* flags) const;

  // An item for each of a range of entries, from a multiple of 64 on: the kept ones have theirs in
  // `from`, and the others get zeros.
  void expand(Range entries, void* to, const void* from, size_t item_size) const;

  // The reverse: the kept ones of a range's items go to their places among all the kept.
  void place(Range entries, Values& to, const void* items) const;

  // Where n kept entries go.
  template <class Position>
  void rank(Position* ranks, const Position* entries, size_t n) const {
    kernels_.rank(ranks, entries, sizeof(Position), n, words_.data());
  }

 private:
  Index kept_before(Index word) const { return word < words_.size() ? words_[word].before : kept_; }
  void compact(void* to, const void* from, size_t item_size) const;

  const SelectionKernels& kernels_;
  PatternPtr from_;
  std::array<SelectionWord, 8> few_words_;
  Buffer<SelectionWord> many_words_;
  std::span<SelectionWord> words_;  // the one or the other
  Chunks chunks_;
  Index kept_ = 0;
};

}  // namespace tessera
