#pragma once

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

  template <class Position>
  void add(const Position* entries, size_t n) {
    for (size_t t = 0; t < n; ++t) {
      const uint64_t bit = uint64_t{1} << entries[t] % 64;
      __atomic_fetch_or(&words_[entries[t] / 64].bits, bit, __ATOMIC_RELAXED);
    }
  }

  void close();

  Index kept() const { return kept_; }

  // The pattern itself if every entry is kept.
  PatternPtr pattern() const;

  // `A` has the pattern that was selected from.
  Matrix of(const Matrix& A) const;

  // Keeps the chosen values in an array that nothing else refers to, without a second array.
  void compact_in_place(Values& values) const;

  // Hands over the chosen items of an array of built-in values, at most block_size at a time, with
  // the range that they take among the kept ones. Several threads call `take`.
  void for_each_block(const void* items, const Type* type,
                      FunctionRef<void(Range kept, const void* items)> take) const;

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
  Buffer<SelectionWord> words_;
  Chunks chunks_;
  Index kept_ = 0;
};

}  // namespace tessera
