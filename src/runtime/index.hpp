#pragma once

#include <cstdint>

namespace tessera {

// A row, a column, or the position of an entry in a matrix's arrays.
using Index = uint64_t;

// Stands for a row or an entry that is not stored.
inline constexpr Index absent = ~Index{0};

struct Range {
  Index begin = 0;
  Index end = 0;

  Index size() const { return end - begin; }
};

struct Shape {
  Index nrows;
  Index ncols;

  bool operator==(const Shape&) const = default;
  Shape flipped() const { return {ncols, nrows}; }

  // Like every count of entries, it stops at INT64_MAX.
  Index places() const {
    Index product = 0;
    const bool overflows = __builtin_mul_overflow(nrows, ncols, &product) || product > INT64_MAX;
    return overflows ? INT64_MAX : product;
  }
};

}  // namespace tessera
