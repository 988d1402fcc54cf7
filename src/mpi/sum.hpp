#pragma once

#include "mpi/output.hpp"

namespace tessera::mpi {

// Adds up tiles of one type and shape as they come. It merges those of like sizes, so that an entry
// is merged about log(tiles) times, and holds at most twice the entries of the total.
class Sum {
 public:
  Sum(GrB_BinaryOp add, GrB_Type type, Shape shape) : add_(add), type_(type), shape_(shape) {}

  // This computes the tile, if it is pending, and so lets go of what it was made from.
  void add(Tile term);

  // Some tiles whose sum it is.
  Tiles terms() const;

  // Without the entries that the mask forbids. Both use up the terms.
  Tile total(const Mask& mask);
  Tile total() { return total({}); }

 private:
  struct Term {
    Tile tile;
    Index entries;
  };

  Tile merge_last_two(const Mask& mask);

  GrB_BinaryOp add_;
  GrB_Type type_;
  Shape shape_;
  std::vector<Term> terms_;
};

}  // namespace tessera::mpi
