#pragma once

// SDDMM and FusedMM. The sparse matrix stays in place, and the strips of the dense ones come to it
// as they do in the 1.5D form of SpMM. Both conclude the call.

#include "mpi/multiplier.hpp"

namespace tessera::mpi {

// X Y', under the output's mask.
void multiply_sampled(Output& output, const Multiplier& dot, Distributed X, Distributed Y);

// As tessera_mpi_fusedmm takes them.
struct FusedOperands {
  GrB_Semiring semiring;
  Distributed& S;
  GrB_Semiring dot;
  Distributed& X;
  Distributed& Y;
  GrB_BinaryOp weigh;
  GrB_UnaryOp f;
  Distributed& Z;
};

// No operator reads positions.
void multiply_fused(Output& output, const FusedOperands& operands);

}  // namespace tessera::mpi
