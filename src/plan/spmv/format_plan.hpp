#pragma once

#include "kernels/spmv/spmv.hpp"
#include "plan/model/choice.hpp"
#include "plan/spmv/format_features.hpp"

namespace tessera {

// From this length on, a row of a pack has consecutive slots.
inline constexpr Index shortest_long_row = 48;

inline constexpr Index widest_window = Index{1} << 16;

// The `width` columns around the block's part of the diagonal.
Range column_window(Shape shape, Index block, Index width);

// A way of computing A x.
struct FormatMethod {
  Format format = Format::csr;
  Index sigma = rows_per_block;  // of Sell-c-sigma: how many rows are sorted together
  Schedule schedule = Schedule::dynamic;
};

// What the decision trees make of a matrix's features.
struct Verdict {
  FormatMethod as_stored;
  FormatMethod packed;

  // The share of its time that a product saves by the pack. It may be negative.
  double gain = 0;

  // A smaller one is within the trees' error.
  static constexpr double least_gain = 0.04;
};

// No pack is chosen that would copy values of full width, and so double the matrix.
Verdict choose_method(const FormatFeatures& features, const Type* type, bool transposed);

}  // namespace tessera
