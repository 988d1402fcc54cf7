#pragma once

// A row gather: where no row of A has more than one entry, each row of A B is a row of B with the
// multiply applied, and needs no accumulator. That covers permutations, selections of rows, and
// outer products of sparse vectors. It costs the entries that it copies.

#include "plan/multiply/product.hpp"

namespace tessera {

Matrix gather_rows(const Product& product);

}  // namespace tessera
