#pragma once

// Selects by position that keep one run of each row: a triangle, a diagonal, or a range of rows or
// columns. The runs are searched for, so the cost is the rows that have one and the entries kept.

#include <optional>

#include "algebra/index_op.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// Row i has the columns from slope * i + first to slope * i + last, if it is one of `rows`.
struct Band {
  // None if the test is of another kind.
  static std::optional<Band> of(const BoundIndexOp& test, Shape shape);

  // The part that is within the shape.
  Range columns_of(Index row) const;

  // Whether listing its places costs far less than testing so many.
  bool is_narrow(double tested) const;

  PatternPtr pattern() const;

  Shape shape;
  Range rows;  // each has a place
  int64_t slope;
  int64_t first;
  int64_t last;
};

// Of a compressed matrix. None if the test is of another kind, or if a pass would be as fast.
std::optional<Matrix> select_band(const Matrix& A, const BoundIndexOp& test);

}  // namespace tessera
