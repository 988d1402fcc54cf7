#pragma once

#include "algebra/sum.hpp"
#include "ops/product/arithmetic.hpp"

namespace tessera {

// A B at the places in M. B may be at hand in either orientation.
struct MaskedProduct {
  const Arithmetic& arithmetic;
  const PatternPtr& M;
  const Matrix& A;
  const View& B;
};

Matrix masked_product(const MaskedProduct& product);

// The sum of its entries, each cast to `type` first.
Sum reduce_masked_product(const MaskedProduct& product, const Type* type, const BinaryOp& add);

}  // namespace tessera
