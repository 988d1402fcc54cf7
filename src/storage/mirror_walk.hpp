#pragma once

// Pairs each entry with its mirror image, in a square pattern of the sparse layout with 32-bit
// arrays.

#include "storage/matrix.hpp"

namespace tessera {

bool suits_mirror_walk(const Pattern& pattern);

// Whether it is symmetric.
bool mirrors_come_in_order(const Pattern& pattern);

// Writes the values of the transpose of a matrix whose pattern is.
void swap_mirrors_in_order(const Matrix& A, Values& swapped);

}  // namespace tessera
