#pragma once

// Choosing a layout, and converting between them.

#include "storage/matrix.hpp"

namespace tessera {

// The layouts that an object may have, as a sum of Layout's values.
struct Layouts {
  int bits = GxB_ANY_SPARSITY;

  bool has(Layout layout) const { return (bits & static_cast<int>(layout)) != 0; }
};

// The one of those that suits the pattern. A full one that has lost an entry becomes a bitmap.
Layout best_layout(const Pattern& pattern, Layouts allowed);

// The matrix in that layout.
Matrix conform(const Matrix& A, Layouts allowed);

// The matrix in either compressed layout.
Matrix compressed(const Matrix& A, Keep keep = Keep::no);
PatternPtr compressed(const PatternPtr& pattern, Keep keep = Keep::no);

// How many of the flags are 1.
Index count_flags(const Buffer<uint8_t>& flags);

}  // namespace tessera
