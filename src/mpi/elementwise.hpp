#pragma once

// The operations in which an entry meets only those at its own place. Nothing moves, unless an
// input is transposed.

#include "mpi/output.hpp"

namespace tessera::mpi {

enum class Coverage { either, both };
enum class Side { first, second };
enum class Use { apply, select };

void combine(Output& output, GrB_BinaryOp op, Coverage coverage, Distributed& A, Distributed& B);
void apply(Output& output, GrB_UnaryOp op, Distributed& A);
void apply_bound(Output& output, GrB_BinaryOp op, Side side, GrB_Scalar scalar, Distributed& A);
void apply_indexed(Output& output, Use use, GrB_IndexUnaryOp op, Distributed& A, GrB_Scalar y);
void transpose(Output& output, Distributed& A);

// A's entries, each with its index plus `offset`, as GrB_ROWINDEX or GrB_COLINDEX gives it.
Distributed with_indices(Distributed& A, GrB_IndexUnaryOp op, int64_t offset);

}  // namespace tessera::mpi
