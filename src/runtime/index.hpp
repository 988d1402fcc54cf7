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

}  // namespace tessera
