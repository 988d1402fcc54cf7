#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// One matrix of tiles that are all of one type and fit together, given row by row with `across` in
// each. There is at least one.
Matrix concat(const List<Matrix>& tiles, Index across);

}  // namespace tessera
