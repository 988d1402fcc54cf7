#pragma once

// Products. Each function asks plan_multiply() for a method, saying what will read the result, and
// runs that. One with huge dimensions or 64-bit offsets may be renumbered or cut into slabs first.

#include "kernels/block/sum.hpp"
#include "ops/ewise/formula.hpp"
#include "plan/multiply/product.hpp"
#include "storage/layouts.hpp"
#include "storage/sole.hpp"

namespace tessera {

// By row, in an allowed layout. It may take over some `spare` values, but only on success.
Matrix multiply(const Product& product, Layouts allowed, const Spares& spare);

// As a step of a formula of its shape.
Term multiply(Formula& formula, const Product& product);

// The sum, by the semiring's monoid, of a full row of that type and the product.
Matrix add_product(const Matrix& start, const Product& product, const Spares& spare);

// The next three read each entry as if it had been cast to `type`. Where the method allows, they
// take the entries as they are finished.

// The entries that pass a built-in test, as a step of a formula. They keep the product's own type.
Term select_from_product(Formula& formula, const Product& product, const Type* type,
                         const BoundIndexOp& test);

Sum sum_of_product(const Product& product, const Type* type, const BinaryOp& add);

// As sum_lines() gives them.
Matrix sum_lines_of_product(const Product& product, const Type* type, const BinaryOp& add,
                            Lines lines);

}  // namespace tessera
