#pragma once

// SDDMM, a masked product of two dense matrices; and FusedMM, which multiplies that by a third.
// Each entry of the mask costs a dot product of two rows.

#include <variant>

#include "algebra/unary_op.hpp"
#include "plan/multiply/product.hpp"

namespace tessera {

// The semiring has the tuned kernels, and the rows of A and the columns of B are dense.
Matrix sddmm(const Product& product);

// A built-in function from the product's type to itself.
struct ValueMap {
  struct WithScalar {
    BinaryOp op;
    Value second;
  };

  std::variant<UnaryOp, WithScalar> function;
};

// The reader's product, whose A is the sampled one with the maps applied in turn. That is computed
// a few rows at a time, and never built.
Matrix fusedmm(const Product& sampled, const List<ValueMap>& maps, const Product& reader);

}  // namespace tessera
