#pragma once

// Choosing how a matrix is multiplied by a dense one, and keeping its blocks once they have paid.

#include "ops/multiply/spmm/blocks.hpp"
#include "plan/spmm/block_plan.hpp"

namespace tessera {

struct BlockChoice {
  std::shared_ptr<const Blocks> blocks;  // null for CSR
  Choice<BlockMode> mode;
  Choice<Order> order;
  Choice<Index> slice;
};

// A is `given` as the kernels read it: its values are cast, or are ones if `reads_values` is false.
// What is learned stays with the given matrix. `nanoseconds` is the product's modelled time.
BlockChoice choose_blocks(const Matrix& given, const CsrMatrix& A, bool reads_values, Shape dense,
                          double nanoseconds);

}  // namespace tessera
