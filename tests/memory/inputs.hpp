// What the tests of memory work on.
#pragma once

#include "support/heap.hpp"
#include "support/plain.hpp"

namespace support::plain {

inline constexpr int64_t KiB = 1024;
inline constexpr int64_t MiB = KiB * KiB;

// GrB_FP64, with `degree` entries in each row at scattered columns, whose values are 1 to `degree`.
// It is built and waited for.
Matrix scattered(Index nrows, Index ncols, Index degree, uint64_t seed = 1);

// The sum of all its entries.
inline double scattered_total(Index nrows, Index degree) {
  return static_cast<double>(nrows * degree * (degree + 1)) / 2;
}

// Ones in an array, rather than one iso value.
Vector ones(Index size);
Matrix ones(Index nrows, Index ncols);

int64_t memory_usage(Collection A);

// Refuses whatever would take more than this beyond what is live.
inline void leave_only(int64_t bytes) {
  heap::refuse_above(heap::live_bytes() + bytes);
}

}  // namespace support::plain
