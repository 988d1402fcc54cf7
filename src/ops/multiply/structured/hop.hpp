#pragma once

// A hop from one vertex: x A, for an x with one entry, is a row of A with the multiply applied. It
// costs that row.

#include "plan/multiply/product.hpp"

namespace tessera {

// There is no mask, both operands are compressed and by row, and the multiply is a built-in one
// that reads no position.
Matrix hop(const Product& product);

}  // namespace tessera
