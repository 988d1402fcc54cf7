#pragma once

// Making a matrix of entries that come in any order, by a radix sort of their places.
//
// One parallel pass deals them into buckets by the leading bits, and then each bucket is sorted
// inside a cache. Where the other bits fit in a column index, the buckets are the result's own
// arrays, and there is no second copy.

#include "algebra/binary_op.hpp"
#include "runtime/function_ref.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// The bits in which some indices differ, and what they have in common above those.
struct IndexBits {
  int count = 0;
  Index prefix = 0;
};

// Room for the places of block_size entries, and where they are.
struct PlaceBlock {
  const Index* rows;
  const Index* columns;
  Index row_room[block_size];
  Index column_room[block_size];
};

struct UnpackedEntries {
  Shape shape;
  Index count;
  IndexBits row_bits;
  IndexBits column_bits;

  // Points the block at the places of a range of entries. Several threads call it.
  FunctionRef<void(Range entries, PlaceBlock& block)> locate;

  const void* values;  // null if there are none to move
  const Type* type;
  bool columns_ascend = false;  // within each row, with no place twice
};

// Values that share a place go through `dup` in the order given; without one that is
// GrB_INVALID_VALUE. The result has no values if the entries have none. There is at least one
// entry.
Matrix sort_entries(const UnpackedEntries& entries, const std::optional<BinaryOp>& dup);

}  // namespace tessera
