#pragma once

// Products of a compressed matrix with a vector. The results are matrices of one row.

#include "ops/multiply/operands/product.hpp"

namespace tessera {

bool is_vector_product(const Product& product);

Matrix vector_product(const Product& product);

// Several that do not depend on each other.
List<Matrix> vector_products(const List<Product>& products);

// The sum, by the semiring's monoid, of a full row of that type and the product.
Matrix add_vector_product(const Matrix& start, const Product& product, const Spares& spare);

}  // namespace tessera
