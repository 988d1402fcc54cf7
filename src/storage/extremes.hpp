#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// The range of a matrix's values, to a double's precision. It is empty if there are none.
struct Extremes {
  double least;
  double greatest;
  bool has_nan;

  size_t bytes() const { return sizeof *this; }
};

// Of a compressed matrix of real numbers or bools. They are kept as a derived form.
Extremes extremes_of(const Matrix& A);

// Whether a number lies within the range of a real type or of bool.
bool holds(const Type* type, double number);

}  // namespace tessera
