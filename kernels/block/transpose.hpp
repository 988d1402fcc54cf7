#pragma once

// The loops of the transposes in src/storage/. `Size` is as with_item_size() gives it, and is 0
// where there are no values to move.

#include <algorithm>
#include <numeric>

#include "kernels/block/items.hpp"
#include "runtime/memory.hpp"

namespace tessera {

// Of a dense array, so that both arrays are used a cache line at a time.
template <class Size>
void transpose_square(void* to, const void* from, Size size, Shape shape, Range rows,
                      Range columns) {
  for (Index j = columns.begin; j < columns.end; ++j) {
    for (Index i = rows.begin; i < rows.end; ++i) {
      move_item(item_at(to, j * shape.nrows + i, size), item_at(from, i * shape.ncols + j, size),
                size);
    }
  }
}

// The entries of a compressed matrix, and the values of its transpose.
struct MovedEntries {
  const uint32_t* columns;
  const void* from;
  void* to;
};

// Counts the entries in each run of 2^shift columns, from `lowest` on.
inline void count_columns(const uint32_t* columns, Range entries, uint32_t lowest, int shift,
                          uint32_t* counts) {
  for (Index p = entries.begin; p < entries.end; ++p) ++counts[(columns[p] - lowest) >> shift];
}

// A counting sort's last pass. The cursors are those of the columns from `lowest` on.
template <class Row, class Size, class RowOf>
void move_to_columns(MovedEntries moved, Size size, Range entries, const RowOf& row_of,
                     Index lowest, uint32_t* cursors, Row* rows) {
  for (Index p = entries.begin; p < entries.end; ++p) {
    const Index position = cursors[moved.columns[p] - lowest]++;
    rows[position] = static_cast<Row>(row_of(p));
    if (size > 0) move_item(item_at(moved.to, position, size), item_at(moved.from, p, size), size);
  }
}

// Deals entries to buckets of 2^shift columns. Each gets a key: its row, which is in `rows`, and
// its column's low bits. There are more buckets than the processor follows by itself, so their next
// lines are fetched.
template <class Size>
void deal_to_buckets(MovedEntries moved, Size size, Range entries, const uint32_t* rows, int shift,
                     uint32_t* cursors, uint32_t* keys) {
  for (Index p = entries.begin; p < entries.end; ++p) {
    const Index position = cursors[moved.columns[p] >> shift]++;
    keys[position] = rows[p - entries.begin] << shift | (moved.columns[p] & ((1U << shift) - 1));
    __builtin_prefetch(reinterpret_cast<const char*>(keys + position) + cache_line, 1);
    if (size == 0) continue;

    move_item(item_at(moved.to, position, size), item_at(moved.from, p, size), size);
    __builtin_prefetch(item_at(moved.to, position, size) + cache_line, 1);
  }
}

// Sorts a bucket, whose keys are `moved.columns`, into a range of the transpose. There is a cursor
// for each of its `width` columns, which ends as the offset of the next.
template <class Size>
void sort_bucket(MovedEntries moved, Size size, Range target, int shift, uint32_t* cursors,
                 Index width, uint32_t* rows) {
  const uint32_t low = (1U << shift) - 1;
  std::fill_n(cursors, width, 0);
  for (size_t k = 0; k < target.size(); ++k) ++cursors[moved.columns[k] & low];
  std::exclusive_scan(cursors, cursors + width, cursors, static_cast<uint32_t>(target.begin));

  for (size_t k = 0; k < target.size(); ++k) {
    const uint32_t key = moved.columns[k];
    const Index position = cursors[key & low]++;
    rows[position] = key >> shift;
    if (size > 0) move_item(item_at(moved.to, position, size), item_at(moved.from, k, size), size);
  }
}

}  // namespace tessera
