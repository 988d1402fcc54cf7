#pragma once

// Operands whose type says that they are in a compressed layout. Making one converts a dense
// operand, so the code that takes these never meets one.

#include "storage/layouts.hpp"

namespace tessera {

struct CompressedMatrix : Matrix {
  CompressedMatrix() = default;
  explicit CompressedMatrix(const Matrix& A) : Matrix(compressed(A)) {}
};

struct CompressedView {
  CompressedMatrix matrix;
  bool transposed = false;

  operator View() const { return {matrix, transposed}; }
};

class CompressedPattern : public PatternPtr {
 public:
  explicit CompressedPattern(const PatternPtr& pattern, Keep keep = Keep::no)
      : PatternPtr(compressed(pattern, keep)) {}

  CompressedPattern(const CompressedMatrix& A) : PatternPtr(A.pattern) {}
};

}  // namespace tessera
