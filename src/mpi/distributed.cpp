#include "mpi/distributed.hpp"

#include <algorithm>

#include "mpi/shipment.hpp"

namespace tessera::mpi {

Frame Spread::frame_of_slot(size_t slot) const {
  if (!is_vector()) return frame_of_tile(grid().own_tiles()[slot]);

  const auto [segment, piece] = grid().own_piece();
  return {Window(axis_of(shape.nrows), segment, piece, grid().pieces()), Window::whole(1)};
}

Frame Spread::frame_of_tile(Cell tile) const {
  return {Window(axis_of(shape.nrows), tile.row), Window(axis_of(shape.ncols), tile.column)};
}

Frame Spread::frame_of_strip(int segment) const {
  return {Window(axis_of(shape.nrows), segment), Window::whole(shape.ncols)};
}

Distributed::Distributed(GrB_Type type, Spread spread) : type_(type), spread_(spread) {
  for (size_t slot = 0; slot < spread.slots(); ++slot)
    tiles_.push_back(new_tile(type, spread.frame_of_slot(slot).shape()));
}

Distributed::Distributed(GrB_Type type, Spread spread, Tiles tiles)
    : type_(type), spread_(spread), tiles_(std::move(tiles)) {}

Tiles& Distributed::tiles() {
  if (owed_) settle();
  return tiles_;
}

void Distributed::owe(Write write) noexcept {
  owed_ = std::move(write);
  next_owed_ = 0;
  try {
    settle();
  } catch (...) {  // NOLINT(bugprone-empty-catch): it is reported if it fails again
  }
}

void Distributed::settle() {
  for (; next_owed_ < tiles_.size(); ++next_owed_) owed_(tiles_[next_owed_], next_owed_);
  owed_ = nullptr;
}

Distributed transposed(Distributed& A) {
  const std::vector<Cell>& own = grid().own_tiles();
  std::vector<Cell> by_column = own;
  std::ranges::sort(by_column, {}, &Cell::flipped);

  Shipment shipment(A.type());
  for (const Cell tile : by_column)
    shipment.send(A.tiles()[grid().slot_of(tile)], {grid().owner_of_tile(tile.flipped())});
  for (const Cell tile : own) shipment.expect(grid().owner_of_tile(tile.flipped()));

  Tiles tiles = std::move(shipment).deliver(is_alone());
  for (Tile& tile : tiles) tile = flipped(tile);
  return {A.type(), {Kind::matrix, A.shape().flipped()}, std::move(tiles)};
}

Shape shape_of(const Distributed& A, bool transpose) {
  return transpose && !A.spread().is_vector() ? A.shape().flipped() : A.shape();
}

Distributed operand(Distributed& A, bool transpose) {
  return transpose && !A.spread().is_vector() ? transposed(A) : A.snapshot();
}

void fail_on_shapes(const char* first, Shape first_shape, const char* second, Shape second_shape) {
  fail(GrB_DIMENSION_MISMATCH,
       "Dimensions not compatible: after any transpose, %s is %" PRIu64 "x%" PRIu64
       " and %s is %" PRIu64 "x%" PRIu64,
       first, first_shape.nrows, first_shape.ncols, second, second_shape.nrows, second_shape.ncols);
}

}  // namespace tessera::mpi
