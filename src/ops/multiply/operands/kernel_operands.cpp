#include "ops/multiply/operands/kernel_operands.hpp"

#include "plan/thresholds/products.hpp"
#include "storage/layouts.hpp"

namespace tessera {

CsrMatrix::CsrMatrix(const Matrix& A) : matrix_(in_layout(A, Layout::sparse)) {
  matrix_.pattern = native(matrix_.pattern);
}

CsrRows CsrMatrix::for_spmv() const {
  return {pattern().offsets.as<uint32_t>(), pattern().columns.as<uint32_t>(), matrix_.values->at(0),
          0, pattern().entries()};
}

SparseRows CsrMatrix::for_spmm() const {
  return {pattern().offsets.as<uint32_t>(), pattern().columns.as<uint32_t>(), matrix_.values->at(0),
          matrix_.is_iso() ? 0U : 1U};
}

CsrTiles::CsrTiles(const CsrMatrix& A, size_t item_size, int threads, bool fetches_vector)
    : A_(A), fetches_vector_(fetches_vector) {
  if (item_size == 0) return;

  const Pattern& pattern = A.pattern();
  const Index most = std::min(threshold::spmv::entries_per_tile, pattern.entries());
  room_bytes_ = (std::max(most, pattern.longest_row()) * item_size / cache_line + 1) * cache_line;
  rooms_ = Bytes(threads, room_bytes_);
}

void CsrTiles::for_each(Range rows, int thread, Maker make,
                        FunctionRef<void(const CsrRows& tile, Range rows)> visit) const {
  CsrRows tile = A_.for_spmv();
  tile.fetches_vector = fetches_vector_;
  if (room_bytes_ == 0) return visit(tile, rows);

  constexpr Index stride = cache_line / sizeof(uint32_t);
  std::byte* const room = &rooms_[thread * room_bytes_];
  tile.values = room;
  while (rows.size() > 0) {
    tile.first_valued = tile.offsets[rows.begin];
    const Index limit = tile.first_valued + threshold::spmv::entries_per_tile;
    const Index last = std::min(rows.end, rows.begin + threshold::spmv::entries_per_tile);

    // The steps of a search would each wait for memory, while these loads overlap.
    Index near = rows.begin;
    while (near + stride <= last && tile.offsets[near + stride] <= limit) near += stride;
    const Range closest{near, std::min(near + stride, last + 1)};
    const Index fitting = A_.pattern().offsets.lower_bound(closest, limit + 1) - 1;
    const Index end = std::max(fitting, rows.begin + 1);

    tile.end_valued = tile.offsets[end];
    make(room, {tile.first_valued, tile.end_valued});
    visit(tile, {std::exchange(rows.begin, end), end});
  }
}

DenseVector::DenseVector(const Matrix& x, bool is_read)
    : matrix_(conform(x, {GxB_BITMAP | GxB_FULL})) {
  if (is_read) matrix_ = expanded(matrix_);
}

std::optional<BitmapVector> DenseVector::bitmap() const {
  if (matrix_.pattern->is_full()) return std::nullopt;
  return BitmapVector{matrix_.pattern->flags.data(), matrix_.values->at(0)};
}

FrontierVector::FrontierVector(const Matrix& x, bool is_read) : matrix_(is_read ? expanded(x) : x) {
  if (!x.pattern->is_dense()) matrix_.pattern = native(x.pattern);
}

Frontier FrontierVector::view() const {
  const Pattern& pattern = *matrix_.pattern;
  return {0, pattern.positions(), pattern.is_dense() ? nullptr : pattern.columns.as<uint32_t>(),
          pattern.flags.data(), matrix_.values->at(0)};
}

}  // namespace tessera
