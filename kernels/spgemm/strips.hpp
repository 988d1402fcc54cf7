#pragma once

// Gustavson's method on rows of B whose columns come in runs. A strip is a run that lies within one
// aligned group of eight columns, so its terms are one masked vector multiply-add.

#include "kernels/spgemm/semirings.hpp"

namespace tessera {

inline constexpr uint32_t strip_width = 8;

// So that a group's number takes 24 bits.
inline constexpr uint64_t most_strip_columns = uint64_t{strip_width} << 24;

struct Strip {
  uint32_t position;  // that a value in the group's first column would have; it may wrap below 0
  uint32_t code;      // the group, above a bit for each of its columns that is in the run
};

struct StripRows {
  const uint32_t* offsets;
  const Strip* strips;
};

// A row of A B, at some columns, of which there is at least one.
struct StripProduct {
  ProductRow<uint32_t> row;
  StripRows B;
  size_t b_entries;

  const uint32_t* columns;
  size_t size;
};

// Room for the groups from that of the first column to that of the last. It may hold any numbers.
struct StripSums {
  void* sums;
  uint8_t* lanes;
};

// Writes a value for each column. Unless `present` is null, it says there which have a term.
using StripKernel = void (*)(const StripProduct& product, const FusedFactors& factors,
                             const StripSums& room, void* values, uint8_t* present);

// Lists the columns of a row, and returns their number. `lanes` has a byte for each group of the
// extent and 8 more, which are 0 before and after.
using StripLister = size_t (*)(const ProductRow<uint32_t>& row, const StripRows& B,
                               const RowExtent<uint32_t>& extent, uint8_t* lanes,
                               uint32_t* columns);

}  // namespace tessera
