#pragma once

// Where the views of kernels/spmv and kernels/spmm come from. Each class takes an operand in any
// layout, brings it into the one that its view stands for, and keeps those arrays alive.

#include "kernels/spmm/spmm.hpp"
#include "kernels/spmv/spmv.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// A matrix that stores every row, with 32-bit arrays. Its sizes must be within those.
class CsrMatrix {
 public:
  CsrMatrix() = default;
  explicit CsrMatrix(const Matrix& A);

  const Matrix& matrix() const { return matrix_; }
  const Pattern& pattern() const { return *matrix_.pattern; }

  // An iso matrix has no values here, as its multiply is applied to the vector.
  CsrRows for_spmv() const;
  SparseRows for_spmm() const;

 private:
  Matrix matrix_;
};

// A row with a value at every place, whether or not it has an entry there.
class DenseVector {
 public:
  explicit DenseVector(const Matrix& x);

  FullVector values() const { return {matrix_.values->at(0)}; }

  // None if it has every entry.
  std::optional<BitmapVector> bitmap() const;

 private:
  Matrix matrix_;
};

// A row with a value for each position, in the layout that it has.
class FrontierVector {
 public:
  explicit FrontierVector(const Matrix& x);

  Frontier view() const;

 private:
  Matrix matrix_;
};

}  // namespace tessera
