#pragma once

#include "storage/sole.hpp"

namespace tessera {

// These change the arrays of a dense C that nothing else refers to. They take no memory, and cannot
// fail.

// False if C is iso and T has some other value.
bool can_hold(const Matrix& C, const Matrix& T);

// Writes the entries of T, which is of C's type and shape. The accumulator, if any, is a built-in
// one on that type, and then C is not iso. C lacks its pattern only if it is full, and its values
// only if they are iso.
void scatter_into(const SoleParts& C, const Matrix& T,
                  const std::optional<BinaryOp>& accum) noexcept;

// Takes the entries of a bitmap away where a pattern has one.
void remove_from(const Sole<Pattern>& bitmap, const Pattern& places) noexcept;

}  // namespace tessera
