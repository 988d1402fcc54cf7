#pragma once

// Checking arrays that come from outside, and making a matrix of them.

#include "storage/matrix.hpp"

namespace tessera::io {

// Indices or offsets of either width, at any alignment.
struct GivenIndices {
  const char* name;  // for error texts
  const void* items;
  Index size;
  size_t item_size = sizeof(Index);

  Index operator[](Index k) const {
    return item_size == sizeof(uint64_t) ? load<uint64_t>(k) : load<uint32_t>(k);
  }

  template <class Item>
  Item load(Index k) const {
    Item item;
    std::memcpy(&item, item_at(items, k, sizeof item), sizeof item);
    return item;
  }
};

// The codes with which the caller refuses bad arrays.
struct Refusals {
  GrB_Info malformed;
  GrB_Info out_of_bounds;
};

// A matrix line by line. A line's indices may be in any order.
struct GivenLines {
  Shape shape;  // the number of lines, and their length
  GivenIndices offsets;
  GivenIndices indices;
  std::optional<GivenIndices> names = std::nullopt;  // of the lines stored, unless all are
};

// Fails unless every item is below `bound`.
void check_bounds(const GivenIndices& indices, Index bound, const Refusals& refusals);

// Fails unless the offsets start at 0, never fall and end within `room`. Returns the last.
Index check_offsets(const GivenIndices& offsets, Index room, const Refusals& refusals);

// The next three need checked offsets, one more than there are lines stored, that end at the number
// of indices.

// Checks the indices against the shape, and the names of the lines.
void check_lines(const GivenLines& lines, const Refusals& refusals);

// Puts the indices of those lines in order where they are, and the values with them. It fails on a
// duplicate, but each line then still has its entries.
void sort_lines(const GivenLines& lines, const IndexArray& offsets, IndexArray& indices,
                Values& values, const Refusals& refusals);

// Does both, on a copy of the indices.
Matrix matrix_from_lines(const GivenLines& lines, const std::shared_ptr<Values>& values,
                         const Refusals& refusals);

}  // namespace tessera::io
