#pragma once

#include "ops/formula/results.hpp"
#include "ops/mask.hpp"
#include "storage/sole.hpp"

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

// In whichever orientation was the cheaper to compute.
View product(const Product& product);

// As add_vector_product() gives it.
Matrix add_product(const Matrix& start, const Product& product, const Spares& spare);

// The next three never have all of the product's entries in memory. They read each one as if it had
// been cast to `type`.

// The entries that pass a built-in test. They keep the product's own type.
View select_from_product(const Product& product, const Type* type, const BoundIndexOp& test);

Sum sum_of_product(const Product& product, const Type* type, const BinaryOp& add);

// As sum_lines() gives them.
Matrix sum_lines_of_product(const Product& product, const Type* type, const BinaryOp& add,
                            Lines lines);

}  // namespace tessera
