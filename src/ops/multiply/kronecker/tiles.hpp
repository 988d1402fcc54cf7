#pragma once

#include "kernels/block/binary.hpp"
#include "storage/block_reader.hpp"
#include "storage/compressed.hpp"

namespace tessera {

// Writes the entries of a Kronecker product that a block of A's entries gives with a block of B's.
// Their positions follow from the two patterns' offsets, so tiles may come in any order. One for
// each thread.
class TileWriter {
 public:
  // Either array may be null, and is then not written.
  TileWriter(const BinaryOp& op, const CompressedMatrix& A, const CompressedMatrix& B,
             IndexArray* columns, Values* values);

  void write(Range in_a, Range in_b);

 private:
  // Up to a block of an operand's entries, each with the entries of its whole row.
  struct Factors {
    void read(const Pattern& pattern, Range wanted);

    Range entries;
    Index rows[block_size];
    Index columns[block_size];
    Index row_starts[block_size];
    Index row_sizes[block_size];
  };

  // Each entry of one block with all of the other, which is the one that the loops run along.
  void write_along_a();
  void write_along_b();

  // Each entry of A's block with each row of B's, whose products lie side by side.
  void write_long_rows(Range in_b);

  Places places_repeated(const Factors& factors, size_t k, size_t n);
  const std::byte* products_along_a(const void* x, size_t j);
  const std::byte* products_along_b(size_t i, const void* y);

  const BinaryOp& op_;
  const Pattern& A_;
  const Pattern& B_;
  Index b_entries_;
  IndexArray* columns_;
  Values* values_;

  BlockReader x_;
  BlockReader y_;
  Block products_;
  Factors a_;
  Factors b_;
  Index positions_[block_size];
  Index repeated_[2][block_size];
};

}  // namespace tessera
