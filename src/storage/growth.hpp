#pragma once

// Giving a matrix more rows or columns.

#include "storage/layouts.hpp"

namespace tessera {

// Changes a compressed pattern to which nothing else refers, if its layout and the widths of its
// arrays still suit. That takes a time that follows the new rows. Says whether it did.
bool grow_in_place(const PatternPtr& pattern, Shape shape, Layouts allowed);

// In a compressed layout.
Matrix grown(const Matrix& A, Shape shape);

}  // namespace tessera
