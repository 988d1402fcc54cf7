#pragma once

// SpGEMM, the product of two compressed matrices: masked SpGEMM, or Gustavson's method in a
// symbolic and a numeric phase. Dense operands are compressed first.

#include "kernels/block/sum.hpp"
#include "ops/multiply/operands/value_filter.hpp"
#include "plan/multiply/product.hpp"
#include "runtime/settings.hpp"

namespace tessera {

// `method` is one of those two.
Matrix spgemm(const Product& product, Method method);

// These never hold all the entries of a large product. They read each as if it had been cast to a
// type.
Matrix select_from_spgemm(const Product& product, Method method, const ValueFilter& filter);
Sum sum_of_spgemm(const Product& product, Method method, const Type* type, const BinaryOp& add);
Matrix sum_lines_of_spgemm(const Product& product, Method method, const Type* type,
                           const BinaryOp& add, Lines lines);

}  // namespace tessera
