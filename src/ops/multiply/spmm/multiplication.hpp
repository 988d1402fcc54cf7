#pragma once

#include "ops/multiply/spmm/blocking.hpp"
#include "ops/multiply/spmm/row_tasks.hpp"

namespace tessera {

// A finished part of C.
struct DenseTile {
  RowTask task;
  Range rows;
  Range columns;
  const std::byte* values;
  size_t stride;  // in bytes, from one row to the next

  const std::byte* row(Index i) const { return values + (i - rows.begin) * stride; }
};

// C = A B, where B has every row that A asks for. A row of A without entries gives values that mean
// nothing.
class Multiplication {
 public:
  Multiplication(const Semiring& semiring, const Matrix& A, const DenseRows& B);

  const RowTasks& tasks() const { return tasks_; }

  void compute(Values& C) const;

  // The same in tiles, each of which is handed over while it is in the cache. Those of one task
  // come in order. Without a C, no more of the product is held than a tile for each thread.
  void stream(Values* C, FunctionRef<void(const DenseTile&)> take) const;

 private:
  void for_each_slice(FunctionRef<void(Range columns, DenseSlice dense)> visit) const;

  // `dense.C` is where the first of the rows goes.
  void multiply(Range rows, const DenseSlice& dense) const;
  void multiply_by_tiles(Range rows, const DenseSlice& dense) const;
  void multiply_widened(Range rows, const DenseSlice& dense) const;
  void multiply_directly(Range rows, const DenseSlice& dense) const;
  void multiply_in_blocks(Range rows, const DenseSlice& dense) const;

  const Semiring& semiring_;
  CsrMatrix A_;
  const DenseRows& B_;
  Index width_;
  size_t item_size_;
  RowTasks tasks_;

  // The tuned kernels and their plan; or else one kernel, or direct loops, or none.
  std::optional<SpmmKernels> tuned_;
  BlockChoice choice_{};
  RingKernel kernel_ = nullptr;
  Coding coding_;
  ValuesPtr widened_B_;  // if the kernel's type is wider than the semiring's
  const GB_Loops* loops_ = nullptr;
};

}  // namespace tessera
