#pragma once

#include <optional>

#include "storage/matrix.hpp"

namespace tessera {

// Vectors are matrices of one row.
struct PathProblem {
  Semiring semiring;
  Matrix start;  // of the semiring's type
  Matrix A;

  Index target = absent;
  std::optional<Matrix> heuristic;
};

// Iterates w = w + w A from `start` until nothing changes, as tessera_fixed_point describes.
Matrix fixed_point(const PathProblem& problem);

}  // namespace tessera
