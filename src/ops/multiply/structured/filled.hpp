#pragma once

// A filled operand has one value at every place. If B is filled, all columns of A B are alike: the
// sums of A's rows, with the multiply applied. It costs the entries of A, whatever the size of B.

#include "plan/multiply/product.hpp"

namespace tessera {

// An outer product with the same result, where either operand is filled. The semiring's type is a
// built-in one, and its multiply reads no position.
Product as_outer_product(const Product& product);

}  // namespace tessera
