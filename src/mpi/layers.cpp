#include "mpi/layers.hpp"

#include "mpi/agreement.hpp"

namespace tessera::mpi {
namespace {

// The nearest to a square, which moves the least.
Cell layer_shape(const Grid& grid, int count) {
  Cell best{grid.rows(), grid.columns()};
  for (int down = 1; down <= count; ++down) {
    if (count % down != 0 || grid.rows() % down != 0 || grid.columns() % (count / down) != 0)
      continue;

    const Cell shape{grid.rows() / down, grid.columns() / (count / down)};
    if (shape.row + shape.column <= best.row + best.column) best = shape;
  }
  return best;
}

Group group_of(int colour, int rank, int ranks) {
  Group group{MPI_COMM_NULL, ranks, rank};
  MPI_Comm_split(world().communicator, colour, rank, &group.communicator);
  return group;
}

}  // namespace

Layers::Layers(const Grid& grid, int count) noexcept
    : count_(count), grid_columns_(grid.columns()), shape_(layer_shape(grid, count)) {
  const auto [row, column] = grid.own_cell();
  own_layer_ = row / rows() * (grid_columns_ / columns()) + column / columns();

  own_row_ = group_of(own_layer_ * rows() + row % rows(), column % columns(), columns());
  own_column_ = group_of(own_layer_ * columns() + column % columns(), row % rows(), rows());
}

Layers::~Layers() {
  MPI_Comm_free(&own_row_.communicator);
  MPI_Comm_free(&own_column_.communicator);
}

int Layers::rank_at(int layer, Cell cell) const {
  const int across = grid_columns_ / columns();
  const int row = layer / across * rows() + cell.row % rows();
  return row * grid_columns_ + layer % across * columns() + cell.column % columns();
}

}  // namespace tessera::mpi
