#pragma once

// Bringing the operands and the mask of a product into the form that a method reads.

#include "ops/ewise/mask.hpp"
#include "ops/ewise/results.hpp"
#include "plan/multiply/product.hpp"

namespace tessera {

View structure_unless_read(const View& X, bool is_read);

// With both operands compressed, and without the values that are not read. Of a dense operand, only
// the lines that a small partner or mask names are listed.
Product with_compressed_operands(Product product);

// Those entries of a step, which has the product's shape, that its mask allows.
Term allowed_by_mask(Formula& formula, Term T, const Product& product);
Matrix allowed_by_mask(const Matrix& T, const Product& product);

}  // namespace tessera
