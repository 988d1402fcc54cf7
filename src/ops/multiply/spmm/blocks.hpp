#pragma once

// Dense dynamic blocks (DDB), as kernels/spmm/spmm.hpp describes them. The last rows, if they do
// not make a whole group, are left out.

#include "kernels/spmm/spmm.hpp"
#include "ops/multiply/operands/kernel_operands.hpp"
#include "runtime/settings.hpp"
#include "storage/matrix.hpp"

namespace tessera {

class Blocks {
 public:
  // Of a matrix of FP32 or FP64.
  Blocks(const CsrMatrix& A, BlockMode mode);

  BlockMode mode() const { return mode_; }
  ColumnBlocks view() const;
  size_t bytes() const;

 private:
  void count(const Pattern& pattern);
  void fill(const Matrix& A, const Matrix& block_values);

  BlockMode mode_;
  Buffer<uint32_t> offsets_;
  Buffer<uint32_t> columns_;
  Buffer<uint8_t> padded_;
  Bytes values_;
  bool has_bytes_ = false;

  Buffer<uint32_t> lone_offsets_;
  Buffer<uint32_t> lone_columns_;
  Bytes lone_values_;
};

}  // namespace tessera
