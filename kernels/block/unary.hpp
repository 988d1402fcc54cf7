#pragma once

#include "algebra/unary_op.hpp"

namespace tessera {

// z[k] = op(x[k]), on values of the operator's types.
void map(const UnaryOp& op, void* z, const void* x, size_t n);

}  // namespace tessera
