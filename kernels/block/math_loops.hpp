#pragma once

// The loops of the operators that are named after functions of the C library, or work on bits.

#include "algebra/binary_op.hpp"
#include "algebra/unary_op.hpp"

namespace tessera {

using UnaryLoop = void (*)(void* z, const void* x, size_t n);
using BinaryLoop = void (*)(void* z, const void* x, const void* y, size_t n);

// The operator must be a predefined one. `type` is that of its first operand.
UnaryLoop math_loop(UnaryOpcode code, const Type* type);
BinaryLoop math_loop(Opcode code, const Type* type);

}  // namespace tessera
