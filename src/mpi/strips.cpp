#include "mpi/strips.hpp"

#include <utility>

#include "mpi/shipment.hpp"

namespace tessera::mpi {
namespace {

// A vector's strip is in pieces, one above the other. A matrix's is in tiles, side by side.
struct Parts {
  Parts(const Spread& spread, int segment)
      : direction(spread.is_vector() ? Direction::down : Direction::across) {
    const Grid& ranks = grid();
    const Axis axis = axis_of(spread.is_vector() ? spread.shape.nrows : spread.shape.ncols);

    if (spread.is_vector()) {
      for (int piece = 0; piece < ranks.pieces(); ++piece) {
        owners.push_back(ranks.owner_of_piece(segment, piece));
        lengths.push_back(Window(axis, segment, piece, ranks.pieces()).length());
      }
    } else {
      for (int column = 0; column < ranks.segments(); ++column) {
        owners.push_back(ranks.owner_of_tile({segment, column}));
        lengths.push_back(axis.length_of(column));
      }
    }
  }

  Direction direction;
  std::vector<int> owners;
  std::vector<Index> lengths;
};

}  // namespace

std::vector<int> Turn::own_segments() const {
  const auto [row, column] = grid().own_cell();
  if (round_ < 0) return every(grid().rows(), row, grid().segments());
  return {(round_ + row) % rounds() * grid().columns() + column};
}

std::vector<int> Turn::ranks_on(int segment) const {
  const int columns = grid().columns();
  if (round_ < 0) {
    const int first = grid().owner_of_tile({segment, 0});
    return every(1, first, first + columns);
  }

  const int first_row = (segment / columns - round_ + rounds()) % rounds();
  return every(rounds() * columns, grid().owner_of_tile({first_row, segment}), grid().ranks());
}

Tiles fetch(Distributed& X, const Turn& turn) {
  const Spread& spread = X.spread();
  Shipment shipment(X.type());
  for (size_t slot = 0; slot < spread.slots(); ++slot)
    shipment.send(X.tiles()[slot], turn.ranks_on(spread.segment_of(slot)));

  std::vector<Parts> wanted;
  for (const int segment : turn.own_segments()) {
    for (const int owner : wanted.emplace_back(spread, segment).owners) shipment.expect(owner);
  }

  Tiles parts = std::move(shipment).deliver(turn.is_local());
  Tiles strips;
  auto next = std::make_move_iterator(parts.begin());
  for (const Parts& strip : wanted) {
    const auto first = std::exchange(next, next + std::ssize(strip.owners));
    strips.push_back(joined({first, next}, strip.direction));
  }
  return strips;
}

Fold::Fold(const Spread& result, GrB_BinaryOp add, GrB_Type type) : spread_(result), type_(type) {
  for (size_t slot = 0; slot < result.slots(); ++slot)
    sums_.emplace_back(add, type, result.frame_of_slot(slot).shape());
}

void Fold::add(const Turn& turn, Tiles strips, bool are_masked) {
  Shipment shipment(type_);
  const std::vector<int> segments = turn.own_segments();
  for (size_t k = 0; k < segments.size(); ++k) {
    const Parts home(spread_, segments[k]);
    Tiles parts = cut(std::exchange(strips[k], nullptr), home.lengths, home.direction);
    for (size_t part = 0; part < parts.size(); ++part)
      shipment.send(std::exchange(parts[part], nullptr), {home.owners[part]});
  }

  std::vector<size_t> slots;
  for (size_t slot = 0; slot < sums_.size(); ++slot) {
    for (const int rank : turn.ranks_on(spread_.segment_of(slot))) {
      shipment.expect(rank);
      slots.push_back(slot);
    }
  }

  Tiles terms = std::move(shipment).deliver(turn.is_local());
  for (size_t k = 0; k < terms.size(); ++k) {
    needs_mask_ |= !are_masked && entries_of(terms[k].get()) > 0;
    sums_[slots[k]].add(std::move(terms[k]));
  }
}

void Fold::write_to(Output& output) {
  Tiles T;
  for (size_t slot = 0; slot < sums_.size(); ++slot)
    T.push_back(sums_[slot].total(needs_mask_ ? output.mask_at(slot) : Mask{}));
  output.write(std::move(T));
}

}  // namespace tessera::mpi
