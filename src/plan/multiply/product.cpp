#include "plan/multiply/product.hpp"

namespace tessera {

Product transposed(const Product& product) {
  return {transposed(product.semiring), product.B.flipped(), product.A.flipped(),
          product.mask ? std::optional(product.mask->flipped()) : std::nullopt, product.mask_rule};
}

}  // namespace tessera
