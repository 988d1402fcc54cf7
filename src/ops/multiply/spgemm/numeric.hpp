#pragma once

#include "ops/multiply/spgemm/masked.hpp"

namespace tessera {

// The values of a product whose M was found by symbolic_phase(), so that each of its entries has a
// term. B is by row.
Matrix numeric_phase(const MaskedProduct& product);

}  // namespace tessera
