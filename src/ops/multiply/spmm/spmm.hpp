#pragma once

// SpMM: A B for a B whose rows are dense. Each entry of A adds a scaled row of B to a row of the
// result, and a mask is applied afterwards. It costs a dense row for each entry.

#include "kernels/block/sum.hpp"
#include "ops/multiply/operands/value_filter.hpp"
#include "plan/multiply/product.hpp"

namespace tessera {

// The operators are built-in ones, and the multiply reads B.
// If `room` has a value for each place, a dense result has its values there.
Matrix spmm(const Product& product, const std::shared_ptr<Values>& room = nullptr);

// These are for a product without a mask, and take its rows while they are in the cache. They read
// each entry as if it had been cast to a type. The filter tests values.
Matrix select_from_spmm(const Product& product, const ValueFilter& filter);
Sum sum_of_spmm(const Product& product, const Type* type, const BinaryOp& add);
Matrix sum_lines_of_spmm(const Product& product, const Type* type, const BinaryOp& add,
                         Lines lines);

}  // namespace tessera
