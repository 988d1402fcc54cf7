#pragma once

// A product whose matrices need 64-bit offsets, as products of slabs that do not.
//
// Such a matrix is cut along its stored rows, and the others along the same dimension. If that is
// the inner one, the slabs' products are added by the monoid. Otherwise they are concatenated.

#include "plan/multiply/index_plan.hpp"
#include "runtime/function_ref.hpp"

namespace tessera {

// Where a part of a dense result may put its values, so that they need not be copied. Often null.
using ResultRoom = std::shared_ptr<Values>;

// Gives a part's result by row.
using PartMultiplier = FunctionRef<Matrix(const Product& part, const ResultRoom& room)>;

Matrix slab_product(const Product& product, const SlabPlan& plan, PartMultiplier multiply);

}  // namespace tessera
