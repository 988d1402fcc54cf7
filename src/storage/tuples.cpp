#include "storage/tuples.hpp"

#include <atomic>
#include <bit>

#include "runtime/threads.hpp"
#include "storage/assembly.hpp"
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

// Whether each tuple comes after the one before, by row and then by column.
bool are_in_order(const Tuples& tuples) {
  const auto place_of = [&](Index k) {
    return std::pair(tuples.rows ? tuples.rows[k] : 0, tuples.columns ? tuples.columns[k] : 0);
  };

  std::atomic<bool> ascend = true;
  const auto compare = [&](Range range) {
    Index k = range.begin;
    while (k < range.end && place_of(k) < place_of(k + 1)) ++k;
    if (k < range.end) ascend = false;
  };
  parallel_for(tuples.count - 1, compare, 1);
  return ascend;
}

PatternPtr pattern_in_order(Index nrows, Index ncols, const Tuples& tuples) {
  const Chunks parts(tuples.count);
  const auto for_each_row = [&](Range range, const auto& visit) {
    const Index* const rows = tuples.rows;
    for (Index end = range.begin; range.begin < range.end; range.begin = end) {
      const Index row = rows != nullptr ? rows[range.begin] : 0;
      end = rows != nullptr ? range.begin + 1 : range.end;
      while (end < range.end && rows[end] == row) ++end;
      visit(row, Range{range.begin, end});
    }
  };

  Assembly assembly(nrows, ncols, parts.count());
  parts.run([&](size_t part, Range range) {
    Assembly::Tally tally;
    for_each_row(range, [&](Index row, Range own) { tally.add(row, own.size()); });
    assembly.record(part, tally);
  });

  assembly.allocate();
  parts.run([&](size_t part, Range range) {
    auto writer = assembly.writer(part);
    for_each_row(range, [&](Index row, Range own) {
      for (Index k = own.begin; k < own.end; ++k)
        writer.add(row, tuples.columns != nullptr ? tuples.columns[k] : 0);
    });
  });
  return assembly.finish();
}

ValuesPtr values_in_order(const Tuples& tuples, const Type* type) {
  if (tuples.iso) return iso_values({type, tuples.values, tuples.type});

  auto values = share<Values>(type, tuples.count);
  const auto copy = [&](Range range) {
    cast(values->at(range.begin), type, item_at(tuples.values, range.begin, tuples.type->size),
         tuples.type, range.size());
  };
  parallel_for(tuples.count, copy, 1);
  return values;
}

}  // namespace

Matrix build(Index nrows, Index ncols, const Tuples& tuples, const std::optional<BinaryOp>& dup) {
  const Type* type = dup ? dup->z : tuples.type;
  if (tuples.count == 0) return empty_matrix(type, nrows, ncols);
  if (are_in_order(tuples))
    return {pattern_in_order(nrows, ncols, tuples), values_in_order(tuples, type)};

  const auto locate = [&](Range range, EntryBlock& block) {
    static constexpr Index zeros[block_size] = {};
    block.rows = tuples.rows != nullptr ? tuples.rows + range.begin : zeros;
    block.columns = tuples.columns != nullptr ? tuples.columns + range.begin : zeros;

    const size_t stride = tuples.iso ? 0 : tuples.type->size;
    block.values = {item_at(tuples.values, range.begin, stride), stride};
    return range.size();
  };

  Matrix A = sort_entries({.shape = {nrows, ncols},
                           .count = tuples.count,
                           .row_bits = bits_in_use(tuples.rows, tuples.count),
                           .column_bits = bits_in_use(tuples.columns, tuples.count),
                           .locate = locate,
                           .type = tuples.iso ? nullptr : tuples.type},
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
