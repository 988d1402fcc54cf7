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

// Items that lie `stride` bytes apart. With a stride of 0, one stands for all.
struct Strided {
  const void* items;
  size_t stride;

  const std::byte* at(Index k) const { return item_at(items, k, stride); }
};

// Where some entries are, and room for the places of block_size of them.
struct EntryBlock {
  const Index* rows;
  const Index* columns;
  Strided values;
  Index row_room[block_size];
  Index column_room[block_size];
};

struct UnpackedEntries {
  Shape shape;
  Index count;
  IndexBits row_bits;
  IndexBits column_bits;

  // Points the block at the first of a range of entries, and says at how many: one or more. Several
  // threads call it.
  FunctionRef<size_t(Range entries, EntryBlock& block)> locate;

  const Type* type;             // null if there are no values to move
  bool columns_ascend = false;  // within each row, with no place twice

  // A matrix whose entry comes first at each of their places that it has. All types are the same.
  const Matrix* start = nullptr;
};

// Values that share a place go through `dup` in the order given; without one that is
// GrB_INVALID_VALUE. The result has no values if the entries have none. There is at least one
// entry.
Matrix sort_entries(const UnpackedEntries& entries, const std::optional<BinaryOp>& dup);

}  // namespace tessera
