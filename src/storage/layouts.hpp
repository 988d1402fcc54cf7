#pragma once

// Choosing a layout, and converting between them.

#include "storage/matrix.hpp"

namespace tessera {

// The layouts that an object may have, as a sum of Layout's values.
struct Layouts {
  int bits = GxB_ANY_SPARSITY;

  // For a result that no client sees: whichever layout it falls into.
  static Layouts unconverted() { return {0}; }

  bool has(Layout layout) const { return (bits & static_cast<int>(layout)) != 0; }
};

// The density above which a bitmap is used, for a smaller dimension of up to 1, 2, 4, ... and
// beyond. Programs can see the choice, so these are the ones that they know from SuiteSparse.
inline constexpr std::array<double, GxB_NBITMAP_SWITCH> usual_bitmap_switches = {
    0.04, 0.05, 0.06, 0.08, 0.10, 0.20, 0.30, 0.40};

size_t bitmap_switch_for(Shape shape);

// What the choice of a layout depends on.
struct Outline {
  Shape shape;
  Index entries;
  Layout layout;  // until now
};

// The allowed layout that suits it. A full one that has lost an entry becomes a bitmap.
Layout best_layout(const Outline& matrix, Layouts allowed);

inline Layout best_layout(const Pattern& pattern, Layouts allowed) {
  return best_layout({pattern.shape(), pattern.entries(), pattern.layout}, allowed);
}

// The matrix in that layout.
Matrix conform(const Matrix& A, Layouts allowed);

// The matrix in just this layout, even if it is a vector made hypersparse. It must have a place if
// the layout is a dense one, and every entry if it is full.
Matrix in_layout(const Matrix& A, Layout layout);

// The matrix in either compressed layout.
Matrix compressed(const Matrix& A, Keep keep = Keep::no);
PatternPtr compressed(const PatternPtr& pattern, Keep keep = Keep::no);

// How many of the flags are 1.
Index count_flags(const Buffer<uint8_t>& flags);

}  // namespace tessera
