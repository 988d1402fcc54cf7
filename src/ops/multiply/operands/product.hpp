#pragma once

#include "ops/ewise/mask.hpp"
#include "ops/ewise/results.hpp"

namespace tessera {

// A B over a semiring, at the places that a mask allows.
struct Product {
  Semiring semiring;
  View A;
  View B;
  std::optional<View> mask = {};
  MaskRule mask_rule = {};
};

// B' A', which is the transpose of A B.
Product transposed(const Product& product);

}  // namespace tessera
