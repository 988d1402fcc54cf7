#pragma once

// Products x A in which every entry of A gives a term. They need not look at the pattern of x, and
// that of the result follows from A's.

#include "ops/multiply/spmv/operands.hpp"
#include "ops/multiply/spmv/packing.hpp"
#include "storage/sole.hpp"

namespace tessera {

class DenseProduct {
 public:
  // None unless the product is such a one, has a kernel, and can be read by column.
  static std::optional<DenseProduct> plan(const VectorOperands& operands);

  Matrix run() const;

  // The sum of a full vector of the product's type, which must be the kernel's, and the product. It
  // goes in that vector's array if that is given as `in_place`, and nothing can fail after the
  // first write.
  Matrix added_to(const Matrix& start, const Sole<Values>* in_place) const;

 private:
  DenseProduct(const VectorOperands& operands, FormatChoice choice);

  PatternPtr masked(const PatternPtr& places) const;
  void compute(RowSums sums) const;
  void compute_packed(FullVector x, RowSums sums) const;
  size_t matrix_bytes() const;
  int threads() const;
  size_t tasks() const;

  const VectorOperands& operands_;
  FormatChoice choice_;
};

}  // namespace tessera
