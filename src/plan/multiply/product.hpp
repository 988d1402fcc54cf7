#pragma once

#include <optional>

#include "storage/mask_rule.hpp"
#include "storage/matrix.hpp"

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
