#pragma once

#include "algebra/value.hpp"
#include "runtime/index.hpp"

namespace tessera {

// Some terms x(k) A(k,j): where their two factors are stored, and each one's j.
struct VectorTerms {
  size_t size = 0;
  Index in_x[block_size];
  Index in_A[block_size];
  Index places[block_size];
};

}  // namespace tessera
