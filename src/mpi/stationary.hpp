#pragma once

// The operations in which a matrix stays in place. Each concludes the call.

#include "mpi/multiplier.hpp"

namespace tessera::mpi {

enum class Order { matrix_first, vector_first };

// A X, for a vector or a thin matrix X; or x A. This is SpMV, SpMSpV and the 1.5D form of SpMM.
void multiply_in_place(Output& output, const Multiplier& multiply, Factor& A, Distributed& X,
                       Order order);

// The sum of each row. `sum` does it for one tile, into a target whose transpose it heeds.
void reduce_rows(Output& output, Distributed& A, GrB_BinaryOp add, GrB_Type type,
                 const Kernel& sum);

}  // namespace tessera::mpi
