#pragma once

#include "algebra/unary_op.hpp"

namespace tessera {

// z[k] = op(x[k]), on values of the operator's types.
// A user's operator is not called for the items whose flag in `present` is 0.
void map(const UnaryOp& op, void* z, const void* x, size_t n, const uint8_t* present = nullptr);

}  // namespace tessera
