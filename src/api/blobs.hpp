#pragma once

#include "api/handles.hpp"
#include "io/blob/blob.hpp"

namespace tessera {

// A new matrix with all that a blob kept of one.
Owned<GB_Matrix_opaque> matrix_with(const io::BlobContent& content);

}  // namespace tessera
