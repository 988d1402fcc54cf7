#pragma once

#include "opencl/fold.hpp"

namespace tessera::opencl {

// A dense column.
Block row_sums(const Function& add, const Block& A);

// A dense block of one place.
Block total_of(const Function& add, const Block& A);

}  // namespace tessera::opencl
