#pragma once

// Where the rows and columns of a matrix go in its pack.

#include "ops/multiply/spmv/pack.hpp"

namespace tessera {

// LAV's columns: by falling frequency, without the empty ones, and in segments.
struct SortedColumns {
  Buffer<uint32_t> order;
  Buffer<uint32_t> labels;  // the inverse of the order

  // These are each one window wide. A further segment has the sparse remainder, if there is any.
  size_t dense_segments = 0;
  size_t segments = 1;
};

SortedColumns sort_columns(Buffer<uint32_t> counts, Index entries, const PackShape& shape);

// A row's number of entries in a segment, with this flag.
inline constexpr uint32_t is_far = uint32_t{1} << 31;  // a column is outside its block's window

// Puts a group's rows in chunks. They are those in `rows` that are far unless it is a short one;
// or all of them, if `takes_all`. Those from `first_unchunked` on count as long.
struct GroupRows {
  const uint32_t* lengths;
  Range rows;
  bool takes_all;
  Index first_unchunked;
  Index shortest_long;
};

// The rows are counted first. Then the group is given room for so many chunks.
void count_rows(RowGroup& group, const GroupRows& source);
size_t chunks_for(const RowGroup& group);
void arrange_rows(RowGroup& group, const GroupRows& source, const PackShape& shape);

// Cuts the groups, whose slots have their places, into the segments' tiles.
void cut_tiles(Pack& pack, size_t segments, const uint32_t* starts, Index starts_per_segment);

}  // namespace tessera
