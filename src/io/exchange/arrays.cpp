#include "io/exchange/arrays.hpp"

#include "io/common/lines.hpp"
#include "runtime/error.hpp"
#include "runtime/threads.hpp"
#include "storage/layouts.hpp"
#include "storage/transpose.hpp"
#include "storage/tuples.hpp"

namespace tessera::io {
namespace {

// Where the specification has GrB_INDEX_OUT_OF_BOUNDS for all three, clients expect these.
constexpr Refusals of_tuples = {GrB_INVALID_VALUE, GrB_INDEX_OUT_OF_BOUNDS};
constexpr Refusals of_offsets = {GrB_INVALID_VALUE, GrB_INVALID_VALUE};
constexpr Refusals of_indices = {GrB_INVALID_VALUE, GrB_INVALID_OBJECT};

void check_length(Index length, const char* name) {
  if (length <= GxB_INDEX_MAX) return;
  fail(GrB_INVALID_VALUE, "%s is %" PRIu64 ", which is more than 2^60", name, length);
}

// `shape` has the number of lines first.
Matrix import_lines(Shape shape, const ArraysIn& arrays) {
  const ArrayLengths& lengths = arrays.lengths;
  if (lengths.indptr <= shape.nrows) {
    fail(GrB_INVALID_VALUE, "n_indptr is %" PRIu64 ", but %" PRIu64 " %s need one offset more",
         lengths.indptr, shape.nrows, arrays.format == GrB_CSR_FORMAT ? "rows" : "columns");
  }

  const GivenIndices offsets{"indptr", arrays.indptr, shape.nrows + 1};
  const Index entries =
      check_offsets(offsets, std::min(lengths.indices, lengths.values), of_offsets);

  const auto values = share<Values>(arrays.type, entries);
  copy_bytes(values->data.data(), arrays.values, values->bytes());

  const GivenIndices indices{"indices", arrays.indices, entries};
  return matrix_from_lines({shape, offsets, indices}, values, of_indices);
}

Matrix import_tuples(Shape shape, const ArraysIn& arrays, bool by_column) {
  const auto [count, n_indices, n_values] = arrays.lengths;
  if (n_indices != count || n_values != count) {
    fail(GrB_INVALID_VALUE,
         "COO arrays must be of one length, but n_indptr is %" PRIu64 ", n_indices %" PRIu64
         " and n_values %" PRIu64,
         count, n_indices, n_values);
  }
  check_bounds({"indptr (the rows)", arrays.indptr, count}, shape.nrows, of_tuples);
  check_bounds({"indices (the columns)", arrays.indices, count}, shape.ncols, of_tuples);

  Tuples tuples{arrays.indptr, arrays.indices, arrays.values, arrays.type, count};
  if (by_column) {
    std::swap(tuples.rows, tuples.columns);
    shape = shape.flipped();
  }

  const BinaryOp keep_last{Opcode::second, arrays.type, arrays.type, arrays.type};
  return build(shape.nrows, shape.ncols, tuples, keep_last);
}

// An offset for every row, whether or not it is stored.
void export_offsets(const Pattern& pattern, Index* offsets) {
  const auto export_range = [&](Range rows) {
    if (!pattern.is_hypersparse()) {
      for (Index row = rows.begin; row < rows.end; ++row) offsets[row] = pattern.offsets[row];
      return;
    }

    Index line = pattern.names.lower_bound({0, pattern.lines()}, rows.begin);
    for (Index row = rows.begin; row < rows.end; ++row) {
      offsets[row] = pattern.offsets[line];
      if (line < pattern.lines() && pattern.names[line] == row) ++line;
    }
  };
  parallel_for(pattern.nrows + 1, export_range, 1);
}

}  // namespace

View import_arrays(Shape shape, const ArraysIn& arrays, bool coo_by_column) {
  check_length(arrays.lengths.indices, "n_indices");
  check_length(arrays.lengths.values, "n_values");

  switch (arrays.format) {
    case GrB_CSR_FORMAT: return {import_lines(shape, arrays), false};
    case GrB_CSC_FORMAT: return {import_lines(shape.flipped(), arrays), true};
    default: return {import_tuples(shape, arrays, coo_by_column), coo_by_column};
  }
}

ArrayLengths export_lengths(Shape shape, Index entries, GrB_Format format) {
  switch (format) {
    case GrB_CSR_FORMAT: return {shape.nrows + 1, entries, entries};
    case GrB_CSC_FORMAT: return {shape.ncols + 1, entries, entries};
    default: return {entries, entries, entries};
  }
}

void export_arrays(const View& A, const ArraysOut& arrays) {
  if (arrays.format == GrB_COO_FORMAT) {
    Index* rows = arrays.indptr;
    Index* columns = arrays.indices;
    if (A.transposed) std::swap(rows, columns);
    extract_tuples(A.matrix, rows, columns, arrays.values, A.matrix.type());
    return;
  }

  const Matrix lines = compressed(by_rows(arrays.format == GrB_CSR_FORMAT ? A : A.flipped()));
  extract_tuples(lines, nullptr, arrays.indices, arrays.values, A.matrix.type());
  export_offsets(*lines.pattern, arrays.indptr);
}

GrB_Format cheapest_format(const View& A) {
  if (A.matrix.pattern->is_hypersparse()) return GrB_COO_FORMAT;
  return A.transposed ? GrB_CSC_FORMAT : GrB_CSR_FORMAT;
}

}  // namespace tessera::io
