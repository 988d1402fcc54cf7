#pragma once

// The core library's objects, with owners. A piece of a vector is a matrix of one column.

#include <memory>
#include <span>
#include <vector>

#include "mpi/axis.hpp"

namespace tessera::mpi {

// One that has several owners is never changed.
using Tile = std::shared_ptr<GB_Matrix_opaque>;
using Tiles = std::vector<Tile>;

Tile adopt(GrB_Matrix A);
Tile new_tile(GrB_Type type, Shape shape);
Tile copy_of(GrB_Matrix A);

// The tile, after it has been replaced with a copy if it has another owner.
GrB_Matrix writable(Tile& tile);

inline GrB_Vector as_vector(GrB_Matrix A) {
  return reinterpret_cast<GrB_Vector>(A);
}

inline GrB_Scalar as_scalar(GrB_Matrix A) {
  return reinterpret_cast<GrB_Scalar>(A);
}

GrB_Type type_of(GrB_Matrix A);
Shape shape_of(GrB_Matrix A);

// This runs what is pending.
Index entries_of(GrB_Matrix A);
Index entries_of(const Tiles& tiles);

// The transpose, held the other way round, so that no entry moves.
Tile flipped(const Tile& A);

enum class Direction { down, across };

Tile joined(const Tiles& parts, Direction direction);
Tiles cut(const Tile& whole, const std::vector<Index>& lengths, Direction direction);

// What a descriptor says.
struct Modifiers {
  bool replace = false;
  bool structural = false;
  bool complement = false;
  bool transpose_first = false;
  bool transpose_second = false;

  static Modifiers of(GrB_Descriptor descriptor);

  // As a number below 32, and as a predefined descriptor.
  int bits() const;
  GrB_Descriptor descriptor() const;

  Modifiers of_mask() const { return {.structural = structural, .complement = complement}; }
  Modifiers of_write() const { return {replace, structural, complement}; }
};

}  // namespace tessera::mpi
