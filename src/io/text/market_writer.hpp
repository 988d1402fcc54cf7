#pragma once

#include "storage/matrix.hpp"

namespace tessera::io {

// So that it reads back with the same type and values. A path that ends in .gz is gzipped.
void write_matrix_market(const Matrix& A, const char* path);

}  // namespace tessera::io
