#pragma once

// Sums along the lines of a bitmap or full matrix as it is stored: a reduce, or a product with a
// vector. Only the rows that matter are read.

#include "ops/ewise/mask.hpp"

namespace tessera {

struct LineSums {
  // Each term is multiply(A's entry, the vector's). The multiply reads no position.
  struct Scaling {
    BinaryOp multiply;
    Matrix vector;

    // The semiring's direct ones. Then A is full, as the vector is if rows are summed, and neither
    // needs a cast.
    const GB_Loops* loops = nullptr;
  };

  Matrix A;
  Lines lines;
  BinaryOp add;
  std::optional<Scaling> scaling = {};
  std::optional<Matrix> mask = {};
  MaskRule mask_rule = {};
};

// Shorter rows are better taken many at a time, by a formula.
bool has_long_dense_rows(const Pattern& pattern);

// The vector, the mask and the result are matrices of one row.
Matrix sum_dense_lines(const LineSums& job);

}  // namespace tessera
