#include "mpi/sampled.hpp"

#include <utility>

#include "mpi/strips.hpp"

namespace tessera::mpi {
namespace {

// The two strips that meet at a tile.
struct Meeting {
  size_t row;  // which of this rank's rows of tiles
  Cell tile;
  Framed x;
  Framed y;
};

// `start_round` comes first in each round, and is given that round's strip of Y.
void for_each_meeting(Distributed& X, Distributed& Y,
                      const std::function<void(const Turn&, const Tile& y)>& start_round,
                      const std::function<void(const Meeting&)>& visit) {
  const std::vector<int> rows = Turn::of_rows().own_segments();
  const Tiles x = fetch(X, Turn::of_rows());

  for (int round = 0; round < Turn::rounds(); ++round) {
    const Turn turn = Turn::of_columns(round);
    const int column = turn.own_segments()[0];
    const Tile y = fetch(Y, turn)[0];
    if (start_round) start_round(turn, y);

    for (size_t k = 0; k < rows.size(); ++k) {
      visit({k,
             {rows[k], column},
             {x[k].get(), X.spread().frame_of_strip(rows[k])},
             {y.get(), Y.spread().frame_of_strip(column)}});
    }
  }
}

// It stays pending, so that the core library runs it as part of the product that reads it.
Tile weights_at(const Meeting& at, const Multiplier& dot, const FusedOperands& operands) {
  const Tile& S = operands.S.tiles()[grid().slot_of(at.tile)];
  const Frame frame = operands.S.spread().frame_of_tile(at.tile);
  Tile W = dot(frame, {S, {.structural = true}}, at.x, at.y, Multiplier::Form::right_transposed);

  if (operands.weigh != nullptr) {
    GrB_Type type = nullptr;
    check(GxB_BinaryOp_ztype(&type, operands.weigh));
    const Tile dots = std::exchange(W, new_tile(type, frame.shape()));
    check(GrB_Matrix_eWiseMult_BinaryOp(W.get(), nullptr, nullptr, operands.weigh, S.get(),
                                        dots.get(), nullptr));
  }

  if (operands.f != nullptr) {
    GrB_Type type = nullptr;
    check(GxB_UnaryOp_ztype(&type, operands.f));
    const Tile plain = std::exchange(W, new_tile(type, frame.shape()));
    check(GrB_Matrix_apply(W.get(), nullptr, nullptr, operands.f, plain.get(), nullptr));
  }
  return W;
}

}  // namespace

void multiply_sampled(Output& output, const Multiplier& dot, Distributed X, Distributed Y) {
  const Spread& spread = output.object().spread();
  Tiles T(spread.slots());

  for_each_meeting(X, Y, nullptr, [&](const Meeting& at) {
    const size_t slot = grid().slot_of(at.tile);
    T[slot] = dot(spread.frame_of_tile(at.tile), output.mask_at(slot), at.x, at.y,
                  Multiplier::Form::right_transposed);

    // Left pending, it would keep the strips alive.
    check(GrB_Matrix_wait(T[slot].get(), GrB_MATERIALIZE));
  });
  output.write(std::move(T));
}

void multiply_fused(Output& output, const FusedOperands& operands) {
  const Multiplier dot(operands.dot);
  const Multiplier multiply(operands.semiring);
  const Spread& spread = output.object().spread();

  std::vector<Sum> sums;
  for (const int row : Turn::of_rows().own_segments())
    sums.emplace_back(multiply.add(), multiply.type(), spread.frame_of_strip(row).shape());

  Tile z;
  const auto start_round = [&](const Turn& turn, const Tile& y) {
    z.reset();
    z = &operands.Z == &operands.Y ? y : fetch(operands.Z, turn)[0];
  };

  for_each_meeting(operands.X, operands.Y, start_round, [&](const Meeting& at) {
    Tile term =
        multiply(spread.frame_of_strip(at.tile.row), {},
                 {weights_at(at, dot, operands).get(), operands.S.spread().frame_of_tile(at.tile)},
                 {z.get(), operands.Z.spread().frame_of_strip(at.tile.column)});
    sums[at.row].add(std::move(term));
  });
  z.reset();

  Tiles strips;
  for (Sum& sum : sums) strips.push_back(sum.total());

  Fold fold(spread, multiply.add(), multiply.type());
  fold.add(Turn::of_rows(), std::move(strips));
  fold.write_to(output);
}

}  // namespace tessera::mpi
