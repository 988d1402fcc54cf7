#pragma once

#include "storage/matrix.hpp"

namespace tessera {

struct SortedRows {
  Matrix values;
  Matrix columns;  // where each value was, as GrB_UINT64
};

// Sorts each row so that x comes before y if before(x, y), and moves it to the first columns. Ties
// keep their order. Under the built-in < and >, NaN comes last.
SortedRows sort_rows(const Matrix& A, const BinaryOp& before);

}  // namespace tessera
