#pragma once

#include "algebra/index_op.hpp"

namespace tessera {

// Applies the operator to at most block_size entries. `x` and `y` are of its types.
void map(const IndexOp& op, void* z, const void* x, const Index* rows, const Index* columns,
         const Value& y, size_t n);

}  // namespace tessera
