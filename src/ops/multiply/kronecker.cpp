// Each entry of A, with each row of B, gives a run of consecutive entries of the result. Where the
// run starts follows from the two patterns' offsets, so a thread can begin at any of them.

#include "ops/multiply/kronecker.hpp"

#include "kernels/block/binary.hpp"
#include "runtime/off_stack.hpp"
#include "runtime/threads.hpp"
#include "storage/block_reader.hpp"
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

// Applies the operator to pairs of entries, a block at a time.
class Multiplier {
 public:
  Multiplier(const BinaryOp& op, const Matrix& A, const Matrix& B, std::byte* to)
      : op_(op),
        A_(*A.pattern),
        B_(*B.pattern),
        a_(*A.values, op.x, op.reads_x()),
        b_(*B.values, op.y, op.reads_y()),
        results_(op.z),
        to_(to) {}

  void add(Index p, Index q) {
    in_a_[size_] = p;
    in_b_[size_] = q;
    if (++size_ == block_size) flush();
  }

  void flush() {
    const void* x = a_.at(in_a_, size_);
    const void* y = b_.at(in_b_, size_);

    if (op_.reads_position()) {
      Index rows[2][block_size];
      const Places in_a = locate(A_, in_a_, rows[0]);
      map(op_, results_.data(), x, in_a, y, locate(B_, in_b_, rows[1]), size_);
    } else {
      map(op_, results_.data(), x, y, size_);
    }
    to_ = std::copy_n(results_.data(), size_ * op_.z->size, to_);
    size_ = 0;
  }

 private:
  // The entries give way to their columns.
  Places locate(const Pattern& pattern, Index* entries, Index* rows) const {
    for (size_t k = 0; k < size_; ++k) {
      rows[k] = pattern.row_of_line(pattern.line_of_entry(entries[k]));
      entries[k] = pattern.columns[entries[k]];
    }
    return {rows, entries};
  }

  const BinaryOp& op_;
  const Pattern& A_;
  const Pattern& B_;
  BlockReader a_;
  BlockReader b_;
  Block results_;
  std::byte* to_;
  Index in_a_[block_size];
  Index in_b_[block_size];
  uint16_t size_ = 0;
};

Matrix kronecker_of_compressed(const BinaryOp& op, const Matrix& A, const Matrix& B, Shape shape,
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

    std::optional<OffStack<Multiplier>> room;
    Multiplier* const multiplier = values ? &*room.emplace(op, A, B, values->at(target)) : nullptr;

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
        if (multiplier != nullptr) multiplier->add(p, q);
      }
    }
    if (multiplier != nullptr) multiplier->flush();
  };
  parallel_for(A.entries() * rows_b.size(), fill_runs, 4.0 * B.entries() / rows_b.size());

  return {pattern_from_runs(shape.nrows, shape.ncols, names, offsets, std::move(columns)),
          constant ? iso_values(*constant) : values};
}

}  // namespace

Matrix kronecker(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  const Shape shape{A.pattern->nrows * B.pattern->nrows, A.pattern->ncols * B.pattern->ncols};
  if (A.entries() == 0 || B.entries() == 0) return empty_matrix(op.z, shape.nrows, shape.ncols);

  const std::optional<Value> constant = constant_result(op, A, B);
  if (constant && A.pattern->is_full() && B.pattern->is_full()) return filled(shape, *constant);
  return kronecker_of_compressed(op, compressed(A), compressed(B), shape, constant);
}

}  // namespace tessera
