#pragma once

// Products in which no entry has more than one term, and so are element-wise work. Each becomes
// steps of its reader's formula, and is worked out in the same pass, wherever the mask allows. No
// multiply here reads a position.

#include "ops/ewise/formula.hpp"
#include "plan/multiply/product.hpp"

namespace tessera {

// One operand is diagonal, and scales the rows or the columns of the other, whose pattern is
// shared.
Term diagonal_product(Formula& formula, const Product& product);

// A has one column and B one row.
Term outer_product(Formula& formula, const Product& product);

}  // namespace tessera
