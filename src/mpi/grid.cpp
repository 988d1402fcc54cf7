#include "mpi/grid.hpp"

#include <numeric>

namespace tessera::mpi {

Grid::Grid(int ranks, int columns, int own_rank)
    : rows_(ranks / columns),
      columns_(columns),
      pieces_(std::gcd(rows_, columns_)),
      own_rank_(own_rank) {
  for (const int segment : every(rows_, own_cell().row, segments())) {
    for (const int column : every(columns_, own_cell().column, segments()))
      own_tiles_.push_back({segment, column});

    for (int piece = 0; piece < pieces_; ++piece) {
      if (owner_of_piece(segment, piece) == own_rank_) own_piece_ = {segment, piece};
    }
  }
}

int Grid::usual_columns(int ranks) {
  int best = 1;
  for (int columns = 2; columns <= ranks / columns; ++columns) {
    if (ranks % columns == 0) best = columns;
  }
  return best;
}

std::vector<int> every(int step, int first, int end) {
  std::vector<int> numbers;
  for (int number = first; number < end; number += step) numbers.push_back(number);
  return numbers;
}

}  // namespace tessera::mpi
