#pragma once

#include "storage/block_reader.hpp"
#include "storage/compressed.hpp"

namespace tessera {

// Applies an operator to pairs of entries of A and B, a block at a time, and writes the results one
// after another. One for each thread.
class PairMultiplier {
 public:
  PairMultiplier(const BinaryOp& op, const CompressedMatrix& A, const CompressedMatrix& B,
                 std::byte* to);

  // One entry of A, with each of a run of B's.
  void add(Index p, Range run) {
    if (run.size() >= shortest_run_) return multiply_run(p, run);

    for (Index q = run.begin; q < run.end; ++q) {
      in_a_[size_] = p;
      in_b_[size_] = q;
      if (++size_ == block_size) flush();
    }
  }

  void flush();

 private:
  void multiply_run(Index p, Range run);

  const BinaryOp& op_;
  const Pattern& A_;
  const Pattern& B_;
  BlockReader a_;
  BlockReader b_;
  Block results_;
  std::byte* to_;
  Index shortest_run_;

  Index in_a_[block_size];
  Index in_b_[block_size];
  uint16_t size_ = 0;
};

}  // namespace tessera
