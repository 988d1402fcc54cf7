#pragma once

#include "io/tuples.hpp"

namespace tessera::io {

// The entries of a Matrix Market file, with the triangle that a symmetry leaves out filled in.
// A fault in the file fails with GrB_INVALID_VALUE, naming the file, the line and the cause.
Tuples read_matrix_market(const char* path);

}  // namespace tessera::io
