#pragma once

// Entries on their way into a distributed object, or out of one.

#include "mpi/distributed.hpp"
#include "mpi/selection.hpp"
#include "mpi/values.hpp"

namespace tessera::mpi {

// It concludes the call.
void build(Distributed& C, const TupleView& tuples, GrB_BinaryOp dup);

// Those of this rank. An array may be null.
void extract_own_tuples(Index* rows, Index* columns, void* values, GrB_Type type, Index* n,
                        Distributed& A);

// A 1x1 matrix with the entry, if there is one, on every rank.
Tile element_of(Distributed& A, Index row, Index column);

// A(rows, columns) on the root, and null elsewhere.
Tile gather(Distributed& A, GivenList rows, GivenList columns, int root);

// Only the root's `whole` is read.
Distributed scatter(Kind kind, GrB_Type type, GrB_Matrix whole, int root);

}  // namespace tessera::mpi
