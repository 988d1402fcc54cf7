#pragma once

#include "storage/matrix.hpp"

namespace tessera {

// A matrix of another shape with as many places, and each entry at the same one in the order by
// row.
Matrix reshape(const Matrix& A, Shape shape);

}  // namespace tessera
