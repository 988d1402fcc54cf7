#pragma once

#include "ops/multiply/operands/product.hpp"

namespace tessera {

// SpMM: the product, if one operand is a dense matrix and a pass along its rows is the way to get
// it.
std::optional<View> product_with_dense(const Product& product);

}  // namespace tessera
