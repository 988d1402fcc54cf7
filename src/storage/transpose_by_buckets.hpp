#pragma once

#include <optional>

#include "storage/matrix.hpp"

namespace tessera {

// Of a compressed matrix with entries, whose columns are too scattered for a table to stay in the
// cache. None if a row and a column's place in its bucket do not fit in 32 bits together.
std::optional<Matrix> transpose_by_buckets(const Matrix& A);

}  // namespace tessera
