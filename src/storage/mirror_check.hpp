#pragma once

#include "storage/pattern.hpp"

namespace tessera {

// Whether a square pattern in the sparse layout, with 32-bit arrays, is symmetric.
bool mirrors_come_in_order(const Pattern& pattern);

}  // namespace tessera
