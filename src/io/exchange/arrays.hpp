#pragma once

// Matrices to and from a caller's three arrays, in the forms of GrB_Format.

#include "storage/matrix.hpp"

namespace tessera::io {

struct ArrayLengths {
  Index indptr;
  Index indices;
  Index values;
};

struct ArraysIn {
  GrB_Format format;
  const Index* indptr;
  const Index* indices;
  const void* values;
  const Type* type;
  ArrayLengths lengths;
};

struct ArraysOut {
  GrB_Format format;
  Index* indptr;
  Index* indices;
  void* values;
};

// Checks the arrays and copies them. CSR and CSC keep their orientation, and COO gets the one
// asked for. Of COO's entries at one place the last is kept.
View import_arrays(Shape shape, const ArraysIn& arrays, bool coo_by_column);

ArrayLengths export_lengths(Shape shape, Index entries, GrB_Format format);

// The arrays have at least those lengths.
void export_arrays(const View& A, const ArraysOut& arrays);

// The format that needs no transpose, and no pass over lines that are not stored.
GrB_Format cheapest_format(const View& A);

}  // namespace tessera::io
