#pragma once

#include "kernels/spmm/spmm.hpp"
#include "plan/model/choice.hpp"
#include "plan/spmm/block_features.hpp"

namespace tessera {

// A way of multiplying a sparse matrix by a dense one.
struct BlockMethod {
  BlockMode blocks = BlockMode::csr;
  Order order = Order::c;
  Index slice = 0;  // how many columns of the dense matrix are taken at a time, or 0 for all
};

struct BlockVerdict {
  BlockMethod as_stored;
  BlockMethod blocked;

  // The share of its time that a product saves by the blocks. It may be negative.
  double gain = 0;

  // A smaller one is within the trees' error.
  static constexpr double least_gain = 0.05;

  const char* reason = "";
};

BlockVerdict choose_block_method(const BlockSample& sample, Shape dense, const Type* type);

// Whether the rows of a dense matrix are read so much at random that they should be asked for
// ahead.
bool should_fetch_ahead(const Pattern& A, size_t row_bytes);

// Whether the stores to C can and should pass the cache by.
bool should_stream(const DenseSlice& dense, Index nrows, const Type* type);

}  // namespace tessera
