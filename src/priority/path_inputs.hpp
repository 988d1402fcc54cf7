#pragma once

// Checking a problem of best paths, and putting it in the form that is worked on.

#include "algebra/semirings.hpp"
#include "priority/fixed_point.hpp"
#include "storage/index_list.hpp"

namespace tessera {

// All on the vertices in use, and of the working type.
struct PathInputs {
  PathKind kind;
  IndexList vertices;
  Matrix A;         // walkable
  Matrix start;     // compressed
  Value unreached;  // the identity of the semiring's monoid

  Index target = absent;
  std::optional<Matrix> heuristic;  // compressed

  // Whether an input has the identity as a value, and so may pass it on.
  bool has_identity = false;
  double heaviest = 0;
};

PathInputs checked_inputs(const PathProblem& problem);

}  // namespace tessera
