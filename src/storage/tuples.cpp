#include "storage/tuples.hpp"

#include <atomic>
#include <bit>

#include "runtime/threads.hpp"
#include "storage/entry_sort.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

// A null array stands for zeros.
IndexBits bits_in_use(const Index* indices, Index count) {
  if (indices == nullptr) return {};

  std::atomic<Index> differences = 0;
  const auto compare = [&](Range range) {
    Index found = 0;
    for (Index k = range.begin; k < range.end; ++k) found |= indices[k] ^ indices[0];
    differences |= found;
  };
  parallel_for(count, compare, 0.5);

  const int bits = static_cast<int>(std::bit_width(differences.load()));
  return {bits, indices[0] >> bits << bits};
}

}  // namespace

Matrix build(Index nrows, Index ncols, const Tuples& tuples, const std::optional<BinaryOp>& dup) {
  const Type* type = dup ? dup->z : tuples.type;
  if (tuples.count == 0) return empty_matrix(type, nrows, ncols);

  const auto locate = [&](Range range, PlaceBlock& block) {
    static constexpr Index zeros[block_size] = {};
    block.rows = tuples.rows != nullptr ? tuples.rows + range.begin : zeros;
    block.columns = tuples.columns != nullptr ? tuples.columns + range.begin : zeros;
  };

  Matrix A = sort_entries({.shape = {nrows, ncols},
                           .count = tuples.count,
                           .row_bits = bits_in_use(tuples.rows, tuples.count),
                           .column_bits = bits_in_use(tuples.columns, tuples.count),
                           .locate = locate,
                           .values = tuples.iso ? nullptr : tuples.values,
                           .type = tuples.type},
                          dup);
  if (tuples.iso) A.values = iso_values({type, tuples.values, tuples.type});
  return A;
}

void extract_tuples(const Matrix& given, Index* rows, Index* columns, void* values,
                    const Type* type) {
  if (rows == nullptr && columns == nullptr && values == nullptr) return;

  const bool needs_no_pattern = given.pattern->is_full() && rows == nullptr && columns == nullptr;
  const Matrix A = needs_no_pattern ? given : compressed(given);
  const Pattern& pattern = *A.pattern;

  parallel_for(A.entries(), [&](Range range) {
    if (rows != nullptr) {
      for (Index first = range.begin; first < range.end; first += block_size) {
        Index unwanted[block_size];
        pattern.locate({first, std::min(first + block_size, range.end)}, rows + first,
                       columns != nullptr ? columns + first : unwanted);
      }
    } else if (columns != nullptr) {
      pattern.columns.visit([&](const auto* all) {
        std::copy_n(all + range.begin, range.size(), columns + range.begin);
      });
    }

    if (values == nullptr) return;
    void* to = item_at(values, range.begin, type->size);
    if (A.is_iso()) {
      fill(to, A.iso_value(type).data(), type->size, range.size());
    } else {
      cast(to, type, A.values->at(range.begin), A.type(), range.size());
    }
  });
}

IndexList used_columns(const View& A) {
  Buffer<Index> indices(A.matrix.entries());
  Index* rows = A.transposed ? indices.data() : nullptr;
  extract_tuples(A.matrix, rows, A.transposed ? nullptr : indices.data(), nullptr, nullptr);
  return IndexList::of(std::move(indices)).sorted().indices;
}

}  // namespace tessera
