#pragma once

#include "mpi/output.hpp"
#include "mpi/selection.hpp"

namespace tessera::mpi {

void assign(Output& output, Distributed& A, GivenList rows, GivenList columns);
void assign(Output& output, const Tile& scalar, GivenList rows, GivenList columns);

enum class Line { row, column };

// The output has no mask of its own, as the mask of a line is a vector. That may be null.
void assign_line(Output& output, Distributed* mask, Distributed& u, Line line, Index index,
                 GivenList list);

// A scalar without a value removes the entry.
void set_element(Distributed& C, const Tile& scalar, Index row, Index column);

// Fails with GrB_INVALID_INDEX.
void check_place(const Distributed& A, Index row, Index column);

}  // namespace tessera::mpi
