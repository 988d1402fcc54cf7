#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// op(a, b) for each pair of entries. The dimensions of the result must be valid ones.
struct KroneckerProduct {
  BinaryOp op;
  Matrix A;
  Matrix B;

  Shape shape() const {
    return {A.shape().nrows * B.shape().nrows, A.shape().ncols * B.shape().ncols};
  }
  double entries() const {
    return static_cast<double>(A.entries()) * static_cast<double>(B.entries());
  }
};

Matrix kronecker(const KroneckerProduct& product);

}  // namespace tessera
