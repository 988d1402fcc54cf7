#pragma once

#include <optional>

#include "storage/matrix.hpp"

namespace tessera {

// The transpose of a compressed matrix by one counting sort, if the entries that are near each
// other have columns that are too. Otherwise that sort would miss the cache at every entry.
std::optional<Matrix> transpose_by_counting(const Matrix& A);

}  // namespace tessera
