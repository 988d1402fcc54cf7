#pragma once

#include "kernels/block/sum.hpp"
#include "ops/multiply/operands/product.hpp"
#include "storage/sole.hpp"

namespace tessera {

// In whichever orientation was the cheaper to compute.
View product(const Product& product);

// As add_vector_product() gives it.
Matrix add_product(const Matrix& start, const Product& product, const Spares& spare);

// The next three never have all of the product's entries in memory. They read each one as if it had
// been cast to `type`.

// The entries that pass a built-in test. They keep the product's own type.
View select_from_product(const Product& product, const Type* type, const BoundIndexOp& test);

Sum sum_of_product(const Product& product, const Type* type, const BinaryOp& add);

// As sum_lines() gives them.
Matrix sum_lines_of_product(const Product& product, const Type* type, const BinaryOp& add,
                            Lines lines);

}  // namespace tessera
