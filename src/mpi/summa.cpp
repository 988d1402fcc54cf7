#include "mpi/summa.hpp"

#include <map>

#include "mpi/counters.hpp"
#include "mpi/shipment.hpp"
#include "mpi/sum.hpp"

namespace tessera::mpi {
namespace {

using Held = std::map<Cell, Tile>;

std::vector<Cell> cells_of(const std::vector<int>& rows, const std::vector<int>& columns) {
  std::vector<Cell> cells;
  for (const int row : rows) {
    for (const int column : columns) cells.push_back({row, column});
  }
  return cells;
}

class Summa {
 public:
  Summa(Output& output, const Multiplier& multiply)
      : output_(output),
        multiply_(multiply),
        layers_(layers()),
        rows_(every(layers_.rows(), layers_.own_cell().row, grid().segments())),
        columns_(every(layers_.columns(), layers_.own_cell().column, grid().segments())),
        inner_(every(layers_.count(), layers_.own_layer(), grid().segments())) {
    for (const Cell tile : cells_of(rows_, columns_))
      sums_.try_emplace(tile, multiply.add(), multiply.type(), frame_of(tile).shape());
  }

  void run(Distributed A, Distributed B, int stage) {
    const Held left =
        dealt_to_layers(A, cells_of(rows_, own_inner(layers_.own_row())), [&](Cell at) {
          return std::vector{layers_.rank_at(layer_of(at.column), {at.row, turn_of(at.column)})};
        });
    const Held right =
        dealt_to_layers(B, cells_of(own_inner(layers_.own_column()), columns_), [&](Cell at) {
          return std::vector{layers_.rank_at(layer_of(at.row), {turn_of(at.row), at.column})};
        });
    if (output_.mask() != nullptr) {
      masks_ = dealt_to_layers(*output_.mask(), cells_of(rows_, columns_),
                               [&](Cell at) { return fibre_of(at); });
    }

    // A layer that has run out of tiles still takes part in the agreements.
    const int turns = turn_of(grid().segments() - 1) + 1;
    for (int first = 0; first < turns; first += stage) {
      const auto clamped = [&](int turn) { return std::min<ptrdiff_t>(turn, std::ssize(inner_)); };
      run_stage({A, left}, {B, right},
                {inner_.begin() + clamped(first), inner_.begin() + clamped(first + stage)});
      count(Counter::summa_stages);
    }
    output_.write(layers_.count() == 1 ? own_totals() : summed_over_fibre());
  }

 private:
  struct Source {
    const Distributed& object;
    const Held& held;
  };

  int layer_of(int inner) const { return inner % layers_.count(); }
  int turn_of(int inner) const { return inner / layers_.count(); }
  Frame frame_of(Cell tile) const { return output_.object().spread().frame_of_tile(tile); }

  // The inner segments that this rank broadcasts to the group.
  std::vector<int> own_inner(const Group& group) const {
    std::vector<int> own = inner_;
    std::erase_if(own, [&](int inner) { return turn_of(inner) % group.ranks != group.rank; });
    return own;
  }

  std::vector<int> fibre_of(Cell tile) const {
    std::vector<int> ranks = every(1, 0, layers_.count());
    for (int& layer : ranks) layer = layers_.rank_at(layer, tile);
    return ranks;
  }

  // With one layer, every tile is where it is needed.
  Held dealt_to_layers(Distributed& X, const std::vector<Cell>& wanted,
                       const std::function<std::vector<int>(Cell)>& holders_of) const {
    Shipment shipment(X.type());
    for (const Cell tile : grid().own_tiles())
      shipment.send(X.tiles()[grid().slot_of(tile)], holders_of(tile));
    for (const Cell tile : wanted) shipment.expect(grid().owner_of_tile(tile));

    Tiles tiles = std::move(shipment).deliver(layers_.count() == 1);
    Held held;
    for (size_t k = 0; k < wanted.size(); ++k) held[wanted[k]] = std::move(tiles[k]);
    return held;
  }

  // Of A if it goes across, and of B if it goes down. It is null if there are no inner segments.
  Tile panel(const Source& source, int segment, std::span<const int> inner,
             Direction direction) const {
    const bool is_left = direction == Direction::across;
    const Group& group = is_left ? layers_.own_row() : layers_.own_column();

    std::vector<Offer> offers;
    for (const int k : inner) {
      const auto found = source.held.find(is_left ? Cell{segment, k} : Cell{k, segment});
      offers.push_back(
          {turn_of(k) % group.ranks, found != source.held.end() ? found->second : nullptr});
    }

    const Tiles tiles = broadcast(group, source.object.type(), offers);
    return tiles.empty() ? nullptr : joined(tiles, direction);
  }

  // A rank with several columns of tiles takes them in rounds, as together they might be all of B.
  // The ranks of a grid column start at different ones, or those with the diagonal's tiles, which
  // are often the fullest, would work one after the other.
  int column_in(size_t round, int row) const { return columns_[(round + row) % columns_.size()]; }

  Tile right_panel(const Source& B, size_t round, std::span<const int> inner) const {
    if (columns_.size() == 1) return panel(B, columns_[0], inner, Direction::down);

    const auto [own_row, own_column] = layers_.own_cell();
    Shipment shipment(B.object.type());
    for (const int k : inner) {
      shipment.expect(layers_.rank_at(layers_.own_layer(), {turn_of(k), own_column}));
      if (turn_of(k) % layers_.rows() != own_row) continue;

      std::map<int, std::vector<int>> takers;
      for (int row = 0; row < layers_.rows(); ++row)
        takers[column_in(round, row)].push_back(
            layers_.rank_at(layers_.own_layer(), {row, own_column}));
      for (const auto& [column, ranks] : takers) shipment.send(B.held.at({k, column}), ranks);
    }

    const Tiles tiles = std::move(shipment).deliver();
    return tiles.empty() ? nullptr : joined(tiles, Direction::down);
  }

  void run_stage(const Source& A, const Source& B, std::span<const int> inner) {
    Tiles left;
    for (const int row : rows_) left.push_back(panel(A, row, inner, Direction::across));

    for (size_t round = 0; round < columns_.size(); ++round) {
      const int column = column_in(round, layers_.own_cell().row);
      const Tile right = right_panel(B, round, inner);

      for (size_t k = 0; k < rows_.size() && right; ++k) {
        const Cell tile{rows_[k], column};
        const Mask mask{masks_.empty() ? nullptr : masks_.at(tile), output_.how().of_mask()};
        const Framed first{left[k].get(), A.object.spread().frame_of_tile({rows_[k], inner[0]})};
        const Framed second{right.get(), B.object.spread().frame_of_tile({inner[0], column})};
        sums_.at(tile).add(multiply_(frame_of(tile), mask, first, second));
      }
    }
  }

  Tiles own_totals() {
    Tiles T;
    for (const Cell tile : grid().own_tiles()) T.push_back(sums_.at(tile).total());
    return T;
  }

  Tiles summed_over_fibre() {
    Shipment shipment(multiply_.type());
    for (auto& [tile, sum] : sums_) shipment.send(sum.total(), {grid().owner_of_tile(tile)});
    for (const Cell tile : grid().own_tiles()) {
      for (const int rank : fibre_of(tile)) shipment.expect(rank);
    }

    Tiles terms = std::move(shipment).deliver();
    for (size_t k = 0; k < terms.size(); ++k)
      sums_.at(grid().own_tiles()[k / layers_.count()]).add(std::move(terms[k]));
    return own_totals();
  }

  Output& output_;
  const Multiplier& multiply_;
  const Layers& layers_;

  // The segments that this rank works on.
  std::vector<int> rows_;
  std::vector<int> columns_;
  std::vector<int> inner_;

  Held masks_;
  std::map<Cell, Sum> sums_;
};

}  // namespace

void multiply_by_summa(Output& output, const Multiplier& multiply, Distributed A, Distributed B,
                       int stage) {
  Summa(output, multiply).run(std::move(A), std::move(B), stage);
}

}  // namespace tessera::mpi
