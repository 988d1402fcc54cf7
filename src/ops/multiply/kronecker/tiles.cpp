#include "ops/multiply/kronecker/tiles.hpp"

#include "plan/thresholds/products.hpp"

namespace tessera {
namespace {

// Where an entry stands in its operand.
struct Seat {
  Index row_start;
  Index row_size;
  Index entry;
};

// Before a product come A's earlier rows with all of B, then its own row with B's earlier rows, and
// then the earlier entries of its own row with B's row.
Index position_of(Seat a, Seat b, Index b_entries) {
  return a.row_start * (b_entries - b.row_size) + a.row_size * b.row_start + a.entry * b.row_size +
         (b.entry - b.row_start);
}

template <class Factors>
Seat seat_of(const Factors& factors, size_t k) {
  return {factors.row_starts[k], factors.row_sizes[k], factors.entries.begin + k};
}

void scatter_columns(IndexWriter to, Index shift, const Index* positions, const Index* columns,
                     Index scale, Index offset, size_t n) {
  for (size_t k = 0; k < n; ++k) to.set(positions[k] + shift, columns[k] * scale + offset);
}

}  // namespace

TileWriter::TileWriter(const BinaryOp& op, const CompressedMatrix& A, const CompressedMatrix& B,
                       IndexArray* columns, Values* values)
    : op_(op),
      A_(*A.pattern),
      B_(*B.pattern),
      b_entries_(B.entries()),
      columns_(columns),
      values_(values),
      x_(*A.values, op.x, values != nullptr && op.reads_x()),
      y_(*B.values, op.y, values != nullptr && op.reads_y()),
      products_(op.z) {}

void TileWriter::Factors::read(const Pattern& pattern, Range wanted) {
  if (wanted.begin == entries.begin && wanted.end == entries.end) return;
  entries = wanted;

  const size_t n = wanted.size();
  pattern.find_lines(wanted, rows);
  pattern.offsets.visit([&](const auto* offsets) {
    for (size_t k = 0; k < n; ++k) {
      const Index start = offsets[rows[k]];
      row_sizes[k] = offsets[rows[k] + 1] - start;
      row_starts[k] = start;
    }
  });

  for (size_t k = 0; pattern.is_hypersparse() && k < n; ++k) rows[k] = pattern.names[rows[k]];
  pattern.columns.visit([&](const auto* all) { std::copy_n(all + wanted.begin, n, columns); });
}

void TileWriter::write(Range in_a, Range in_b) {
  namespace limit = threshold::kronecker;
  a_.read(A_, in_a);

  const Index lines = B_.line_of_entry(in_b.end - 1) - B_.line_of_entry(in_b.begin) + 1;
  if (in_b.size() >= lines * limit::shortest_loop && !op_.reads_position())
    return write_long_rows(in_b);

  b_.read(B_, in_b);
  if (in_b.size() < std::min(in_a.size(), limit::shortest_loop)) return write_along_a();
  write_along_b();
}

void TileWriter::write_along_a() {
  const size_t n = a_.entries.size();
  const void* x = x_.range(a_.entries.begin, n);

  for (size_t j = 0, first = 0; j < b_.entries.size(); ++j) {
    // The entries of a row of B stay side by side.
    if (j == 0 || b_.row_starts[j] != b_.row_starts[first]) {
      first = j;
      const Seat b = seat_of(b_, j);
      for (size_t i = 0; i < n; ++i) positions_[i] = position_of(seat_of(a_, i), b, b_entries_);
    }

    if (columns_ != nullptr) {
      scatter_columns(IndexWriter(*columns_), j - first, positions_, a_.columns, B_.ncols,
                      b_.columns[j], n);
    }
    if (values_ != nullptr)
      scatter(values_->at(j - first), products_along_a(x, j), op_.z->size, positions_, n);
  }
}

void TileWriter::write_along_b() {
  const size_t n = b_.entries.size();
  const void* y = y_.range(b_.entries.begin, n);

  for (size_t i = 0; i < a_.entries.size(); ++i) {
    if (i > 0 && a_.row_starts[i] == a_.row_starts[i - 1]) {
      for (size_t j = 0; j < n; ++j) positions_[j] += b_.row_sizes[j];
    } else {
      const Seat a = seat_of(a_, i);
      for (size_t j = 0; j < n; ++j) positions_[j] = position_of(a, seat_of(b_, j), b_entries_);
    }

    if (columns_ != nullptr) {
      scatter_columns(IndexWriter(*columns_), 0, positions_, b_.columns, 1,
                      a_.columns[i] * B_.ncols, n);
    }
    if (values_ != nullptr)
      scatter(values_->at(0), products_along_b(i, y), op_.z->size, positions_, n);
  }
}

void TileWriter::write_long_rows(Range in_b) {
  B_.for_each_run(in_b, [&](Index line, Range run) {
    const Range row = B_.line_entries(line);
    const Seat b{row.begin, row.size(), run.begin};
    const void* y = y_.range(run.begin, run.size());

    for (size_t i = 0; i < a_.entries.size(); ++i) {
      const Index position = position_of(seat_of(a_, i), b, b_entries_);
      if (columns_ != nullptr) {
        B_.columns.visit([&, left = a_.columns[i] * B_.ncols](const auto* all) {
          IndexWriter(*columns_).copy(position, all + run.begin, run.size(), -left);
        });
      }
      if (values_ == nullptr) continue;

      const void* x = x_.repeated(a_.entries.begin + i, run.size());
      map(op_, values_->at(position), x, y, run.size());
    }
  });
}

Places TileWriter::places_repeated(const Factors& factors, size_t k, size_t n) {
  std::fill_n(repeated_[0], n, factors.rows[k]);
  std::fill_n(repeated_[1], n, factors.columns[k]);
  return {repeated_[0], repeated_[1]};
}

const std::byte* TileWriter::products_along_a(const void* x, size_t j) {
  const size_t n = a_.entries.size();
  const void* y = y_.repeated(b_.entries.begin + j, n);

  if (op_.reads_position()) {
    map(op_, products_.data(), x, {a_.rows, a_.columns}, y, places_repeated(b_, j, n), n);
  } else {
    map(op_, products_.data(), x, y, n);
  }
  return products_.data();
}

const std::byte* TileWriter::products_along_b(size_t i, const void* y) {
  const size_t n = b_.entries.size();
  const void* x = x_.repeated(a_.entries.begin + i, n);

  if (op_.reads_position()) {
    map(op_, products_.data(), x, places_repeated(a_, i, n), y, {b_.rows, b_.columns}, n);
  } else {
    map(op_, products_.data(), x, y, n);
  }
  return products_.data();
}

}  // namespace tessera
