#pragma once

#include "algebra/sum.hpp"
#include "ops/product/arithmetic.hpp"

namespace tessera {

// A B at the places in M. B may be at hand in either orientation.
struct MaskedProduct {
  Arithmetic arithmetic;
  PatternPtr M;
  Matrix A;
  View B;
};

Matrix masked_product(const MaskedProduct& product);

// The sum of its entries, each cast to `type` first.
Sum reduce_masked_product(const MaskedProduct& product, const Type* type, const BinaryOp& add);

}  // namespace tessera
