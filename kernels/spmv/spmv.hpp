#pragma once

// Products of a sparse matrix with a vector, with a semiring's two operators inlined.

#include "kernels/spgemm/semirings.hpp"

namespace tessera {

// How a pack holds the matrix's values.
enum class Stored {
  none,
  bytes,   // as uint8_t, in the order of the slots
  halves,  // likewise as float or int32_t, for a type of twice that size
  by_row,  // as they are, each row's together
};

struct CsrRows {
  const uint32_t* offsets;
  const uint32_t* columns;
  const void* values;
  size_t first_valued = 0;  // the entry whose value is the first
  size_t end_valued = 0;    // both arrays can be read up to this one, whatever rows it takes

  // The dense vector is far beyond the cache and is met at random, so its lines are fetched ahead.
  bool fetches_vector = false;
};

// Where the sums of the rows go: y[i] = start[i * start_step] + the sum, or without `start` just
// the sum. A row that has no terms, or that is not allowed, adds nothing. `start` may be y.
struct RowSums {
  void* y;
  const void* start = nullptr;
  size_t start_step = 1;
  const uint8_t* allowed = nullptr;  // null if all are
};

// A value for each column of the matrix.
struct FullVector {
  const void* values;
};

// A flag and a value for each.
struct BitmapVector {
  const uint8_t* flags;
  const void* values;
};

// A vector in any layout, from one position of its values to before another.
struct Frontier {
  size_t begin;
  size_t end;
  const uint32_t* indices;  // null if each is its position
  const uint8_t* flags;     // null if each has an entry
  const void* values;
};

// The sums of a push, of which one thread has the columns from `first` to before `end`.
struct ColumnSums {
  void* sums;
  uint8_t* present;
  uint32_t first;
  uint32_t end;
  bool has_all_columns;
};

// SRVPack. A chunk has this many rows side by side, so that each step takes one slot of each.
inline constexpr uint32_t chunk_rows = 8;

// The rows of a block count their columns from the start of one window.
inline constexpr uint64_t rows_per_block = 4096;

// One that has too few rows repeats its first, without entries.
struct PackedChunk {
  uint32_t slot;
  uint32_t steps;
  uint32_t rows[chunk_rows];
};

// A long row has consecutive slots instead, since no others could keep it company.
struct PackedRow {
  uint32_t slot;
  uint32_t length;
  uint32_t row;
};

// Some chunks and long rows of one segment.
struct PackedTile {
  const PackedChunk* chunks;
  size_t chunk_count;
  const PackedRow* long_rows;
  size_t long_row_count;

  bool is_short;  // the columns are uint16_t, and otherwise uint32_t
  uint32_t first_column;
  const void* columns;     // of each slot, from the first column
  const uint8_t* filled;   // for each step, a bit for each slot that is not padding
  const void* values;      // unless they are by row
  const uint32_t* starts;  // if they are, where each row's begin
};

// All values are of the kernel's type.
struct SpmvKernels {
  // The vector x has an entry in every column that the rows use.
  void (*pull)(const Coding& coding, const CsrRows& A, uint32_t first, uint32_t end, FullVector x,
               const RowSums& sums);

  // It has one where its flag says. Each row's flag in `present` says whether it had a term.
  void (*pull_flagged)(const Coding& coding, const CsrRows& A, uint32_t first, uint32_t end,
                       BitmapVector x, const RowSums& sums, uint8_t* present);

  // A push adds up the rows of A that x has, scaled, in some columns. It may take x in parts.
  void (*begin_push)(const Coding& coding, const ColumnSums& sums);
  void (*push)(const Coding& coding, const CsrRows& A, const Frontier& x, const ColumnSums& sums);
  void (*end_push)(const Coding& coding, const ColumnSums& sums);

  // The same onto values, which have no flags. They are there, or begin as the monoid's identity.
  void (*push_onto)(const Coding& coding, const CsrRows& A, const Frontier& x,
                    const ColumnSums& values);

  // Add the sums of another push, which has not been ended; or its values.
  void (*join_pushes)(const ColumnSums& sums, const ColumnSums& other);
  void (*join_onto)(const Coding& coding, const ColumnSums& values, const ColumnSums& other);
};

// As `pull`. Values by row are in `row_values`, which must reach a chunk's length past each start.
using PackedKernel = void (*)(const Coding& coding, const PackedTile& tile, const void* row_values,
                              FullVector x, const RowSums& sums);

}  // namespace tessera
