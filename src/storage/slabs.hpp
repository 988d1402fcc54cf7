#pragma once

// Slabs: runs of a compressed matrix's rows, each a matrix of its own with 32-bit offsets. Only the
// offsets are new. The columns and the values are borrowed, so the matrix must outlive its slabs,
// and whatever is made from them has to be owned() before it does.

#include "storage/matrix.hpp"

namespace tessera {

struct Slab {
  Range rows;  // in the whole matrix. Its own count from 0.
  Matrix matrix;
};

// They cover every row, and none has more than so many entries unless those are in one row. They
// are a derived form, so that forms of their own last too.
List<Slab> slabs_of(const Matrix& A, Index most_entries);

// Of any rows. It is not kept.
Matrix slab_of(const Matrix& A, Range rows);

}  // namespace tessera
