#pragma once

#include "object/write_log.hpp"

namespace tessera {

// Makes a batch of writes in the arrays of a matrix to which nothing else
// refers. Says whether they had room for all of it and could be written; if not, or if it fails,
// they are as they were.
bool scatter_into(const Matrix& C, const WriteBatch& batch);

}  // namespace tessera
