#pragma once

#include "algebra/sum.hpp"
#include "ops/mask.hpp"

namespace tessera {

// A B over a semiring, at the places that a mask allows.
struct Product {
  Semiring semiring;
  View A;
  View B;
  Mask mask;
};

// In whichever orientation was the cheaper to compute.
View product(const Product& product);

// The sum of its entries, each cast to `type` first. They are never all in memory at once.
Sum reduce_product(const Product& product, const Type* type, const BinaryOp& add);

}  // namespace tessera
