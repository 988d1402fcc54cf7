#pragma once

#include "algebra/index_op.hpp"

namespace tessera {

// Applies the operator to at most block_size entries. `x` and `y` are of its types. A user's is not
// called for the items whose flag in `present` is 0.
void map(const IndexOp& op, void* z, const void* x, const Index* rows, const Index* columns,
         const Value& y, size_t n, const uint8_t* present = nullptr);

}  // namespace tessera
