#pragma once

// The generated matrices that `tessera tune` times the library on.

#include "algorithms/matrix.hpp"
#include "cli/tune/session.hpp"

namespace tessera::cli {

using algorithms::Matrix;

// The graph of one recipe, or in a brief session of the other, with weights from 1 to 8.
Matrix weighted_graph(const Session& session, const char* recipe, const char* brief_recipe);

// The same entries in arrays of its own, of which the library has learned nothing.
Matrix fresh_copy(const Matrix& A);

// Full, with values that differ.
Matrix dense_matrix(GrB_Index nrows, GrB_Index ncols);

// Builds A B over plus-times, where the mask has entries if there is one, and frees it.
void multiply(const Matrix& A, const Matrix& B, GrB_Matrix mask = nullptr);

}  // namespace tessera::cli
