#pragma once

// A few rows that each meet much of a compressed matrix, as in a batch of searches: one SpMV for
// each row, which can pull and use every thread.

#include "plan/multiply/product.hpp"

namespace tessera {

// The multiply reads no position.
Matrix batch_product(const Product& product);

}  // namespace tessera
