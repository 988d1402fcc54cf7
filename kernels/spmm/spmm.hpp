#pragma once

// Products with dense matrices that are stored by row.

#include "kernels/spmv/spmv.hpp"

namespace tessera {

// Entry p has the value values[(p - first_valued) * value_step].
struct SparseRows {
  const uint32_t* offsets;
  const uint32_t* columns;
  const void* values;
  size_t value_step = 1;
  size_t first_valued = 0;
};

// Some columns of B, and the same of C = A B. The strides count items from one row to the next.
struct DenseSlice {
  const void* B;
  size_t b_stride;
  void* C;
  size_t c_stride;
  size_t width;

  // Whether the rows of B are so scattered that they should be asked for ahead.
  bool fetches_ahead = false;

  // Whether C is too large to stay in the cache, and each of its rows is whole cache lines.
  bool streams = false;
};

// Dense dynamic blocks. A group of this many rows has a block for each column in which it has
// entries, with zeros for those that it lacks.
inline constexpr uint32_t block_rows = 4;

struct ColumnBlocks {
  const uint32_t* offsets;  // of each group
  const uint32_t* columns;
  const uint8_t* padded;  // for each group, whether a block has such a zero
  const void* values;     // each block's together. If they are bytes, 64 more can be read.
  bool has_bytes;

  // In the hybrid form, the entries that would be alone in their block. Otherwise no offsets.
  SparseRows lone;
};

// Sets some rows of C. One without entries gets values that mean nothing.
using RowsKernel = void (*)(const SparseRows& A, uint32_t first, uint32_t end,
                            const DenseSlice& dense);

using RingKernel = void (*)(const Coding& coding, const SparseRows& A, uint32_t first, uint32_t end,
                            const DenseSlice& dense);

// The same for some groups. `A` has all the entries of the blocks and the lone ones.
using BlocksKernel = void (*)(const ColumnBlocks& blocks, const SparseRows& A, uint32_t first_group,
                              uint32_t end_group, const DenseSlice& dense);

// The rows of two matrices that have `depth` columns each.
struct DenseFactors {
  const void* X;
  const void* Y;
  size_t depth;
  bool fetches_ahead = false;  // the rows of Y
};

// SDDMM: dots[p - first] = X(i,:) Y(j,:) for the entries (i,j) of M from position `first` to before
// `end`, the first of which is in `row` or a later one. It reads no values of M.
using DotsKernel = void (*)(const SparseRows& M, uint32_t row, uint32_t first, uint32_t end,
                            const DenseFactors& dense, void* dots);

// For plus-times on FP32 or FP64. In each pair, the first keeps some entries of A in registers
// while it passes along a row of C, and the second keeps part of that row there while it passes
// along A's.
struct SpmmKernels {
  RowsKernel rows[2];
  BlocksKernel blocks[2];
  DotsKernel dots;
};

}  // namespace tessera
