// Each entry of A, with each row of B, gives a run of consecutive entries of the result. Where the
// run starts follows from the two patterns' offsets, so a thread can begin at any of them.

#include "ops/multiply/kronecker/kronecker.hpp"

#include "ops/multiply/operands/pair_multiplier.hpp"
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
  pattern.for_each_row({0, pattern.entries()}, [&](Index row, Range entries) {
    rows.push_back({row, entries});
  });
  return rows;
}

Matrix kronecker_of_compressed(const BinaryOp& op, const CompressedMatrix& A,
                               const CompressedMatrix& B, Shape shape,
                               const std::optional<Value>& constant) {
  const Index entries = Shape{A.entries(), B.entries()}.places();
  require_room(entries, sizeof(uint32_t) + (constant ? 0 : op.z->size));

  IndexArray columns(entries, shape.ncols);
  const auto values = constant ? nullptr : share<Values>(op.z, entries);

  const List<Row> rows_a = filled_rows(*A.pattern);
  const List<Row> rows_b = filled_rows(*B.pattern);
  IndexArray names(rows_a.size() * rows_b.size(), shape.nrows);
  IndexArray offsets(names.size() + 1, entries);
  offsets.set(names.size(), entries);

  const auto fill_runs = [&](Range runs) {
    const auto is_before = [&](const Row& row) {
      return row.entries.end * rows_b.size() <= runs.begin;
    };
    auto a = std::partition_point(rows_a.begin(), rows_a.end(), is_before);

    const Index within = runs.begin - a->entries.begin * rows_b.size();
    auto b = rows_b.begin() + static_cast<ptrdiff_t>(within / a->entries.size());
    Index p = a->entries.begin + within % a->entries.size();
    Index target = a->entries.begin * B.entries() + a->entries.size() * b->entries.begin +
                   (p - a->entries.begin) * b->entries.size();

    std::optional<OffStack<PairMultiplier>> room;
    PairMultiplier* const multiplier =
        values ? &*room.emplace(op, A, B, values->at(target)) : nullptr;

    const IndexWriter to(columns);
    for (Index run = runs.begin; run < runs.end; ++run, ++p) {
      if (p == a->entries.end) {
        if (++b == rows_b.end()) std::tie(a, b) = std::pair(a + 1, rows_b.begin());
        p = a->entries.begin;
      }
      if (p == a->entries.begin) {
        const Index line = (a - rows_a.begin()) * rows_b.size() + (b - rows_b.begin());
        names.set(line, a->name * B.pattern->nrows + b->name);
        offsets.set(line, target);
      }

      const Index left = A.pattern->columns[p] * B.pattern->ncols;
      for (auto [q, end] = b->entries; q < end; ++q) {
        to.set(target++, left + B.pattern->columns[q]);
      }
      if (multiplier != nullptr) multiplier->add(p, b->entries);
    }
    if (multiplier != nullptr) multiplier->flush();
  };
  parallel_for(A.entries() * rows_b.size(), fill_runs, 4.0 * B.entries() / rows_b.size());

  return {pattern_from_runs(shape.nrows, shape.ncols, names, offsets, std::move(columns)),
          constant ? iso_values(*constant) : values};
}

}  // namespace

Matrix kronecker(const KroneckerProduct& product) {
  const auto& [op, A, B] = product;
  const Shape shape = product.shape();
  if (A.entries() == 0 || B.entries() == 0) return empty_matrix(op.z, shape.nrows, shape.ncols);

  const std::optional<Value> constant = constant_result(op, A, B);
  if (constant && A.pattern->is_full() && B.pattern->is_full()) return filled(shape, *constant);
  return kronecker_of_compressed(op, CompressedMatrix(A), CompressedMatrix(B), shape, constant);
}

}  // namespace tessera
