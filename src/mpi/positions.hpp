#pragma once

// A tile counts its indices from 0, but an operator that reads the place of an entry must see the
// program's own.

#include "mpi/output.hpp"
#include "mpi/values.hpp"

namespace tessera::mpi {

struct Framed {
  GrB_Matrix tile;
  Frame frame;
};

// A call to the core library with one input or two.
using Kernel = std::function<GrB_Info(const Target& target, GrB_Matrix A, GrB_Matrix B)>;

// Runs it on copies that have the whole dimensions and the program's indices. The target is empty
// and has no accumulator. B may be null.
void run_at_true_places(const Kernel& kernel, const Target& target, const Frame& frame,
                        const Framed& A, const Framed* B = nullptr);

// The tile's entries, with the program's indices.
Tuples global_tuples(const Framed& A);

}  // namespace tessera::mpi
