#pragma once

#include "mpi/multiplier.hpp"

namespace tessera::mpi {

// Sparse SUMMA: the result stays in place, while panels of A are broadcast along the grid's rows
// and panels of B along its columns. A panel is `stage` tiles of the inner dimension.
//
// In several layers, each does that for its share of the inner dimension on a smaller grid, and the
// ranks of a fibre then add up their results. It concludes the call.
void multiply_by_summa(Output& output, const Multiplier& multiply, Distributed A, Distributed B,
                       int stage);

}  // namespace tessera::mpi
