#pragma once

#include "ops/multiply/spgemm/masked.hpp"

namespace tessera {

// The values of a product whose M was found by reach(), so that each of its entries has a term. B
// is by row.
Matrix row_product(const MaskedProduct& product);

}  // namespace tessera
