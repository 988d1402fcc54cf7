#pragma once

// SDDMM, a masked product of two dense matrices; and FusedMM, which multiplies that by a third.

#include "ops/multiply/operands/product.hpp"

namespace tessera {

bool suits_sddmm(const Product& product);

// In whichever orientation the mask is stored.
View sddmm(const Product& product);

// A built-in function from the product's type to itself.
struct ValueMap {
  struct WithScalar {
    BinaryOp op;
    Value second;
  };

  std::variant<UnaryOp, WithScalar> function;
};

// Whether `reader` can take `sampled` for its A, a few rows at a time. Its own A is not looked at.
bool can_run_fusedmm(const Product& sampled, const Product& reader);

// The reader's product, with the maps applied to the samples in turn.
Matrix fusedmm(const Product& sampled, const List<ValueMap>& maps, const Product& reader);

}  // namespace tessera
