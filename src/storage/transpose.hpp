#pragma once

#include "storage/matrix.hpp"

namespace tessera {

Matrix transpose(const Matrix& A, Keep keep);

// The parts of the transpose that are at hand; the others are null.
Matrix known_transpose(const Matrix& A);

// Of the transpose, or of the check for symmetry that may stand in for it.
Account transpose_account(const Matrix& A);
void note_loss_without_transpose(const Matrix& A, double nanoseconds);

// Whether transpose() has nothing to compute.
bool has_transpose(const Matrix& A);

inline Matrix by_rows(const View& A, Keep keep = Keep::no) {
  return A.transposed ? transpose(A.matrix, keep) : A.matrix;
}

// Whether a compressed pattern is its own transpose. Exact, and remembered.
bool is_symmetric(const Pattern& pattern);

// A quick look at a few entries: false is certain, true is not.
bool may_be_symmetric(const Pattern& pattern);

}  // namespace tessera
