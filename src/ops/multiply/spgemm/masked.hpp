#pragma once

// Masked SpGEMM: A B at the entries of M alone, in the saxpy form or the dot form. A traversal
// (kernels/spgemm/masked.hpp) intersects pairs of rows, and an arithmetic turns the matches into
// values. It costs those intersections.

#include "kernels/block/sum.hpp"
#include "ops/multiply/operands/value_filter.hpp"
#include "ops/multiply/spgemm/operands.hpp"

namespace tessera {

// No operand is empty. With a filter, it gives only the entries that pass.
Matrix masked_spgemm(const SpgemmOperands& product, const ValueFilter* filter);

// The sum of its entries, each cast to `type` first.
Sum reduce_masked_spgemm(const SpgemmOperands& product, const Type* type, const BinaryOp& add);

}  // namespace tessera
