#pragma once

#include "storage/index_list.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// A(rows, columns). The lists lie within A, and may be in any order and repeat.
Matrix extract(const Matrix& A, const IndexList& rows, const IndexList& columns);

}  // namespace tessera
