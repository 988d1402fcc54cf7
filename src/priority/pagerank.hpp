#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// The FP64 ranks of the vertices of a square matrix, as one row, within `tolerance` in their sum.
Matrix residual_pagerank(const PatternPtr& links, double damping, double tolerance);

}  // namespace tessera
