#pragma once

#include "algorithms/matrix.hpp"

namespace tessera::algorithms {

// Each undirected edge once: the strictly lower triangle of the pattern of A + A'. A is square and
// of any built-in type. Every stored entry off its diagonal is an edge, a stored zero too.
Matrix lower_edges(const Matrix& A);

// The number of triangles in the graph whose lower_edges are L.
int64_t count_triangles(const Matrix& L);

}  // namespace tessera::algorithms
