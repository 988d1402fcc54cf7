#pragma once

#include <optional>

#include "storage/matrix.hpp"

namespace tessera {

// A compressed matrix with its values as GrB_UINT8, if every one is exactly such a number, as
// counts and edge weights often are. It is kept as a derived form.
std::optional<Matrix> narrowed(const Matrix& A);

// The same, but only if it is at hand.
std::optional<Matrix> known_narrowed(const Matrix& A);

// The fewest bytes that hold each of some values exactly, which are numbers of 32 or 64 bits: one
// as uint8_t, four as float or int32_t, or else their own.
size_t narrowest_size(const Values& values, Range entries);

}  // namespace tessera
