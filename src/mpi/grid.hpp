#pragma once

#include <compare>
#include <cstddef>
#include <vector>

namespace tessera::mpi {

// The row and the column of a tile, or of a rank in a grid.
struct Cell {
  int row = 0;
  int column = 0;

  Cell flipped() const { return {column, row}; }
  auto operator<=>(const Cell&) const = default;
};

// The ranks in rows and columns, and which of them holds what.
//
// Every dimension is cut into the same number of segments: the least common multiple of the grid's
// sides. So a matrix is a square of tiles whatever the grid's shape, and any two can be multiplied
// or transposed tile for tile. The tiles are dealt out cyclically, which gives a rank of a square
// grid just one. Each segment of a vector is cut into pieces, so that every rank has one of those.
class Grid {
 public:
  // There are no more columns than rows.
  Grid(int ranks, int columns, int own_rank);

  // Those of the grid that is the nearest to a square.
  static int usual_columns(int ranks);

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  int ranks() const { return rows_ * columns_; }
  int segments() const { return ranks() / pieces_; }
  int pieces() const { return pieces_; }

  int own_rank() const { return own_rank_; }
  Cell own_cell() const { return {own_rank_ / columns_, own_rank_ % columns_}; }

  int owner_of_tile(Cell tile) const {
    return tile.row % rows_ * columns_ + tile.column % columns_;
  }

  // All pieces of a segment are in the grid row that has those rows of a matrix.
  int owner_of_piece(int segment, int piece) const {
    return owner_of_tile({segment, segment + piece});
  }

  // A rank keeps its tiles in slots, row by row.
  int tiles_down() const { return segments() / rows_; }
  int tiles_across() const { return segments() / columns_; }
  size_t slot_of(Cell tile) const {
    return tile.row / rows_ * tiles_across() + tile.column / columns_;
  }

  const std::vector<Cell>& own_tiles() const { return own_tiles_; }

  // The segment and the piece.
  Cell own_piece() const { return own_piece_; }

 private:
  int rows_;
  int columns_;
  int pieces_;
  int own_rank_;
  std::vector<Cell> own_tiles_;
  Cell own_piece_;
};

// first, first + step, ..., below `end`.
std::vector<int> every(int step, int first, int end);

}  // namespace tessera::mpi
