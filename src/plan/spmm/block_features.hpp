#pragma once

#include "plan/spmv/format_features.hpp"

namespace tessera {

// What a sample tells of a sparse matrix that is to be multiplied by dense ones.
struct BlockSample {
  FormatFeatures general;

  // The share of the entries whose block would have 1, 2, 3 and 4 of them.
  std::array<double, 4> by_density;

  // The rows of the dense matrix that 256 consecutive rows read, for each of their entries.
  double fresh_rows;

  // AFT, the average floating-point throughput that POWER10 would reach, in FP64 flops a cycle.
  double throughput() const;
};

// Of a matrix in a compressed layout, which has entries.
BlockSample sample_blocks(const Matrix& A, const Type* type);

inline constexpr std::array block_feature_names = {
    "entries",    "row_length",  "value_bytes", "row_skew",   "column_skew",
    "throughput", "block_fill",  "lone_share",  "fresh_rows", "reused_bytes",
    "row_bytes",  "dense_bytes", "width"};

using BlockFeatures = std::array<float, block_feature_names.size()>;

// For a product with a dense matrix of that shape.
BlockFeatures block_features(const BlockSample& sample, Shape dense, const Type* type);

}  // namespace tessera
