#include "ops/multiply/kronecker/kronecker.hpp"

#include "ops/multiply/kronecker/tiles.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/off_stack.hpp"
#include "runtime/threads.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

struct Row {
  Index name;
  Range entries;
};

List<Row> filled_rows(const Pattern& pattern) {
  List<Row> rows;
  rows.reserve(std::min(pattern.lines(), pattern.entries()));
  pattern.for_each_row({0, pattern.entries()}, [&](Index row, Range entries) {
    rows.push_back({row, entries});
  });
  return rows;
}

// Each row of A with each row of B gives a row of the result.
PatternPtr pattern_with(const Pattern& A, const Pattern& B, Shape shape, IndexArray columns) {
  const List<Row> rows_a = filled_rows(A);
  const List<Row> rows_b = filled_rows(B);
  IndexArray names(rows_a.size() * rows_b.size(), shape.nrows);
  IndexArray offsets(names.size() + 1, columns.size());
  offsets.set(names.size(), columns.size());

  const auto list = [&, to_names = IndexWriter(names),
                     to_offsets = IndexWriter(offsets)](Range lines) {
    const Row* a = &rows_a[lines.begin / rows_b.size()];
    size_t k = lines.begin % rows_b.size();
    for (Index line = lines.begin; line < lines.end; ++line) {
      const Row& b = rows_b[k];
      to_names.set(line, a->name * B.nrows + b.name);
      to_offsets.set(line, a->entries.begin * B.entries() + a->entries.size() * b.entries.begin);
      if (++k == rows_b.size()) std::tie(a, k) = std::pair(a + 1, 0);
    }
  };
  parallel_for(names.size(), list, threshold::kronecker::nanoseconds_per_entry);
  return pattern_from_runs(shape.nrows, shape.ncols, names, offsets, std::move(columns));
}

// Cuts A's entries in blocks of about this many. Whole rows give consecutive entries of the result.
List<Range> stripes_of(const Pattern& A, Index height) {
  List<Range> stripes;
  for (Index first = 0; first < A.entries(); first = stripes.back().end) {
    const Index wanted = std::min(first + height, A.entries());
    const Range last = A.line_entries(A.line_of_entry(wanted - 1));
    const Index end = last.end > wanted && last.begin > first ? last.begin : last.end;
    stripes.push_back({first, std::min(end, first + block_size)});
  }
  return stripes;
}

void write_tiles(const BinaryOp& op, const CompressedMatrix& A, const CompressedMatrix& B,
                 IndexArray* columns, Values* values) {
  namespace limit = threshold::kronecker;
  const Index width = std::min<Index>(B.entries(), block_size);
  const Index across = (B.entries() + width - 1) / width;
  const Index highest = std::max(limit::entries_per_stripe / B.entries(), limit::lowest_tile);
  const List<Range> stripes = stripes_of(
      *A.pattern, std::min({highest, limit::entries_per_tile / width, Index{block_size}}));

  const auto write = [&](Range tiles) {
    const OffStack<TileWriter> writer(op, A, B, columns, values);
    for (Index tile = tiles.begin; tile < tiles.end; ++tile) {
      const Index first = tile % across * width;
      writer->write(stripes[tile / across], {first, std::min(first + width, B.entries())});
    }
  };
  const Index entries_each = A.entries() / stripes.size() * width;
  parallel_for(stripes.size() * across, write,
               limit::nanoseconds_per_entry * static_cast<double>(entries_each));
}

}  // namespace

Matrix kronecker(const KroneckerProduct& product) {
  const auto& [op, A, B] = product;
  const Shape shape = product.shape();
  if (A.entries() == 0 || B.entries() == 0) return empty_matrix(op.z, shape.nrows, shape.ncols);

  const std::optional<Value> constant = constant_result(op, A, B);
  const bool is_full = A.pattern->is_full() && B.pattern->is_full();
  if (constant && is_full) return filled(shape, *constant);

  const Index entries = Shape{A.entries(), B.entries()}.places();
  require_room(entries, (is_full ? 0 : sizeof(uint32_t)) + (constant ? 0 : op.z->size));
  IndexArray columns = is_full ? IndexArray() : IndexArray(entries, shape.ncols);
  const auto values = constant ? nullptr : share<Values>(op.z, entries);

  const CompressedMatrix left(A);
  const CompressedMatrix right(B);
  write_tiles(op, left, right, is_full ? nullptr : &columns, values.get());
  if (is_full) return {full_pattern(shape), values};

  return {pattern_with(*left.pattern, *right.pattern, shape, std::move(columns)),
          constant ? iso_values(*constant) : values};
}

}  // namespace tessera
