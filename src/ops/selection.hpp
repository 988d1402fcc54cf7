#pragma once

#include "kernels/kernel_set.hpp"
#include "runtime/threads.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// A byte, 0 or 1, for each entry of a pattern. Threads can set different ones freely.
class Flags {
 public:
  explicit Flags(Index entries);

  void clear();
  uint8_t* data() { return bytes_.data(); }

 private:
  friend class Selection;
  Buffer<uint8_t> bytes_;
  Index entries_;
};

// The entries of a pattern whose flag is set.
class Selection {
 public:
  Selection(PatternPtr from, Flags flags);

  Index kept() const { return kept_; }

  // The pattern itself if every entry is kept.
  PatternPtr pattern() const;

  // `A` has the pattern that was selected from.
  Matrix of(const Matrix& A) const;

  // Keeps the chosen values in an array that nothing else refers to, without a second array.
  void compact_in_place(Values& values) const;

  // Where n kept entries go.
  template <class Position>
  void rank(Position* ranks, const Position* entries, size_t n) const {
    kernels_.rank(ranks, entries, sizeof(Position), n, words_.data());
  }

 private:
  void compact(void* to, const void* from, size_t item_size) const;

  const SelectionKernels& kernels_;
  PatternPtr from_;
  Buffer<SelectionWord> words_;
  Chunks chunks_;
  Index kept_ = 0;
};

}  // namespace tessera
