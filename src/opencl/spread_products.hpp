#pragma once

// Chooses how a product runs, and brings each device what it needs of the operands.

#include "opencl/products.hpp"
#include "opencl/spread.hpp"
#include "opencl/write_back.hpp"

namespace tessera::opencl {

// A matrix or its transpose, which is built only if it is asked for.
struct Factor {
  Spread stored;
  bool is_transposed;

  Spread rows() const { return is_transposed ? stored.transposed() : stored; }
  Spread columns() const { return is_transposed ? stored : stored.transposed(); }
};

// A B, in the blocks of A. `masks` has one for each of those, or none.
std::vector<Computed> multiply(const device::Job& job, const Spread& A, const Factor& B,
                               const std::vector<Mask>& masks);

}  // namespace tessera::opencl
