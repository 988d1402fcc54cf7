#pragma once

// SpMV and SpMSpV: x A, for an x of one row and a compressed A. Each is a push, a pull, or a pass
// over all of A in one of its formats, and costs the entries of A that it reads.

#include "plan/multiply/product.hpp"
#include "storage/sole.hpp"

namespace tessera {

Matrix vector_product(const Product& product);

// Several that do not depend on each other.
List<Matrix> vector_products(const List<Product>& products);

// The sum, by the semiring's monoid, of a full row of that type and the product.
Matrix add_vector_product(const Matrix& start, const Product& product, const Spares& spare);

}  // namespace tessera
