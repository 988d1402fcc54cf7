#pragma once

#include <optional>

#include "storage/matrix.hpp"

namespace tessera {

// A compressed matrix with its values as GrB_UINT8, if every one is exactly such a number, as
// counts and edge weights often are. It is kept as a derived form.
std::optional<Matrix> narrowed(const Matrix& A);

// The same, but only if it is at hand.
std::optional<Matrix> known_narrowed(const Matrix& A);

}  // namespace tessera
