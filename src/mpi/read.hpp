#pragma once

#include "mpi/distributed.hpp"

namespace tessera::mpi {

// The ranks take the file's lines in turns, parse them side by side, and deal the entries out.
Distributed read_matrix_market(const char* path);

}  // namespace tessera::mpi
