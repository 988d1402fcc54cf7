#pragma once

#include "ops/multiply/spmv/pack.hpp"

namespace tessera {

// How one product A x is to run.
struct FormatChoice {
  std::shared_ptr<const Pack> pack;  // null if the matrix is read as it is stored
  Choice<Format> format;
  Choice<Schedule> schedule;
};

// Counts a use of a matrix that suits the kernels, and packs it once its uses have paid for that.
// The values are of `type`, or iso if none is read.
FormatChoice choose_format(const View& A, const Type* type);

}  // namespace tessera
