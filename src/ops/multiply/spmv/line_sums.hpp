#pragma once

#include "ops/multiply/operands/product.hpp"

namespace tessera {

// Whether one operand is a vector with so many entries that a pass over the whole of the other is
// the least work.
bool has_dense_vector(const Product& product);

// Such a product. The matrix is read as it is stored, whatever its layout and orientation.
View dense_vector_product(const Product& product);

}  // namespace tessera
