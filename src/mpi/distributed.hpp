#pragma once

#include <functional>

#include "mpi/session.hpp"
#include "mpi/tile.hpp"

namespace tessera::mpi {

enum class Kind { matrix, vector };

// Where the entries of a matrix or a vector lie. A vector has one column, and a rank has one slot
// for it.
struct Spread {
  Kind kind;
  Shape shape;

  bool is_vector() const { return kind == Kind::vector; }
  size_t slots() const { return is_vector() ? 1 : grid().own_tiles().size(); }

  // The segment of rows that a slot belongs to.
  int segment_of(size_t slot) const {
    return is_vector() ? grid().own_piece().row : grid().own_tiles()[slot].row;
  }

  Frame frame_of_slot(size_t slot) const;
  Frame frame_of_tile(Cell tile) const;

  // That of a segment of the rows, with all columns.
  Frame frame_of_strip(int segment) const;
};

// A change to one tile that either happens or leaves the tile's value as it was.
using Write = std::function<void(Tile& tile, size_t slot)>;

// A rank's part of a matrix or a vector. Copies share the tiles.
class Distributed {
 public:
  Distributed(GrB_Type type, Spread spread);
  Distributed(GrB_Type type, Spread spread, Tiles tiles);

  GrB_Type type() const { return type_; }
  const Spread& spread() const { return spread_; }
  Shape shape() const { return spread_.shape; }

  // They first make any write that is owed.
  Tiles& tiles();
  GrB_Matrix operator[](size_t slot) { return tiles()[slot].get(); }
  Distributed snapshot() { return {type_, spread_, tiles()}; }

  // Nothing may be owed.
  void replace(Tiles tiles) noexcept { tiles_ = std::move(tiles); }

  // Makes a write that all ranks have agreed on. If there is no memory for it, it stays owed, and
  // whatever reads the object next makes it or fails. So a small write needs no copy to go back to.
  void owe(Write write) noexcept;

 private:
  void settle();

  GrB_Type type_;
  Spread spread_;
  Tiles tiles_;
  Write owed_;
  size_t next_owed_ = 0;
};

// With each tile where its mirror image was. Every rank must call it.
Distributed transposed(Distributed& A);

// A descriptor does not transpose a vector.
Shape shape_of(const Distributed& A, bool transpose);
Distributed operand(Distributed& A, bool transpose);

[[noreturn]] void fail_on_shapes(const char* first, Shape first_shape, const char* second,
                                 Shape second_shape);

}  // namespace tessera::mpi
