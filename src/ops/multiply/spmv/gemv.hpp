#pragma once

// GEMV: x A, for an x of one row and a bitmap or full A. That is read as it is stored, along those
// of its lines that x and the mask name.

#include "plan/multiply/product.hpp"

namespace tessera {

// The multiply reads no position.
Matrix gemv(const Product& product);

}  // namespace tessera
