#pragma once

// SRVPack: one format for SELLPACK, Sell-c-sigma, Sell-c-R and both kinds of LAV. They differ in
// how far rows are sorted by length, and in whether columns are sorted by frequency and cut in
// segments.

#include <span>

#include "kernels/spmv/spmv.hpp"
#include "plan/spmv/format_plan.hpp"

namespace tessera {

// All that decides a pack's arrays, beside its matrix.
struct PackShape {
  Format format;
  Index sigma;
  Index window;  // the most columns that have short offsets from one start
  bool narrows;

  bool operator==(const PackShape&) const = default;
  bool sorts_columns() const { return format >= Format::lav_1seg; }
};

// Rows of one segment whose columns count from the same start. Slots count from the group's first.
struct RowGroup {
  size_t segment;
  bool is_short;
  Index first_column;

  Index rows = 0;
  Index short_rows = 0;
  std::span<PackedChunk> chunks = {};
  List<PackedRow> long_rows = {};
  Index slots = 0;
  Index first_slot = 0;
};

// The first has every row, and the others only those with entries. They run one after another.
struct Segment {
  List<PackedTile> tiles;
  List<Index> work_before;  // each tile, and after the last
};

struct Pack {
  PackShape shape;
  Stored stored = Stored::none;

  // The column that each of the pack's stands for. It is empty if they are the same.
  Buffer<uint32_t> column_order;

  List<RowGroup> groups;
  List<Segment> segments;
  Buffer<PackedChunk> chunks;

  // The slots of the short groups come first.
  Buffer<uint16_t> short_columns;
  Buffer<uint32_t> columns;
  Buffer<uint8_t> filled;

  // Values by row stay in the matrix if they are in that order there. Then both of these are empty.
  Bytes values;
  Buffer<uint32_t> starts;
  PatternPtr converted;   // a client's pattern in 32 bits, if the tiles refer to that
  ValuesPtr cast_values;  // likewise its values in the kernel's type

  size_t bytes() const;
};

// Of a matrix in the sparse layout, with entries, that suits the 32-bit kernels. It is valid while
// the matrix lives. The values are read as `type`. Null if padding would take it past 32 bits.
std::shared_ptr<const Pack> make_pack(const View& A, const Type* type, const PackShape& shape);

}  // namespace tessera
