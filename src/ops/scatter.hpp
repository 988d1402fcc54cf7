#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// Writes the entries of T, which is of C's type and shape, into the arrays of a dense C that
// nothing else refers to. The accumulator, if any, is a built-in one on that type. If C is iso, T
// has the same value and there is no accumulator. It takes no memory, and cannot fail.
void scatter_into(const Matrix& C, const Matrix& T, const std::optional<BinaryOp>& accum) noexcept;

}  // namespace tessera
