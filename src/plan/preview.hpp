#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// Explains how the common products with a matrix would run in FP64, without running them.
void explain_likely_plans(const Matrix& A);

}  // namespace tessera
