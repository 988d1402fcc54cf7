#pragma once

// Kronecker products of which a mask or a select keeps only a part. They cost that part where its
// places are known, and never hold much more.

#include "ops/multiply/kronecker/kronecker.hpp"
#include "ops/multiply/operands/value_filter.hpp"

namespace tessera {

// It has every entry at which the mask has one, and perhaps others.
Matrix kronecker_within(const KroneckerProduct& product, const View& mask);

// The entries that pass, which keep the product's own type.
Matrix select_from_kronecker(const KroneckerProduct& product, const ValueFilter& filter);

}  // namespace tessera
