#pragma once

#include "ops/multiply/operands/product.hpp"

namespace tessera {

// A product of a few rows or columns that each meet much of a compressed matrix, as a batch of
// searches has: one product with a vector for each, which can pull and use every thread. None for
// any other product.
std::optional<View> product_of_few_lines(const Product& product);

}  // namespace tessera
