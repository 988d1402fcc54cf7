#pragma once

#include "mpi/grid.hpp"
#include "tessera_mpi.h"

namespace tessera::mpi {

// Some ranks with a communicator of their own.
struct Group {
  MPI_Comm communicator;
  int ranks;
  int rank;
};

// The grid, cut into so many smaller grids of one shape. The ranks at the same cell of each are a
// "fibre". With one layer it is the grid itself.
class Layers {
 public:
  // All ranks must have just agreed. It cannot fail.
  Layers(const Grid& grid, int count) noexcept;
  Layers(const Layers&) = delete;
  Layers& operator=(const Layers&) = delete;
  ~Layers();

  int count() const { return count_; }

  // Of one layer.
  int rows() const { return shape_.row; }
  int columns() const { return shape_.column; }

  int own_layer() const { return own_layer_; }
  const Group& own_row() const { return own_row_; }
  const Group& own_column() const { return own_column_; }
  Cell own_cell() const { return {own_column_.rank, own_row_.rank}; }

  // The cell wraps round.
  int rank_at(int layer, Cell cell) const;

 private:
  int count_;
  int grid_columns_;
  Cell shape_;
  int own_layer_;
  Group own_row_;
  Group own_column_;
};

}  // namespace tessera::mpi
