#pragma once

// Checks the arguments of a product, and chooses how it runs.

#include "mpi/sampled.hpp"

namespace tessera::mpi {

void mxm(Output& output, GrB_Semiring semiring, Distributed& A, Distributed& B);
void mxv(Output& output, GrB_Semiring semiring, Distributed& A, Distributed& u);
void vxm(Output& output, GrB_Semiring semiring, Distributed& u, Distributed& A);
void fusedmm(Output& output, const FusedOperands& operands);

}  // namespace tessera::mpi
