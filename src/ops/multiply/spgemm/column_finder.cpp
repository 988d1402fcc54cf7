#include "ops/multiply/spgemm/column_finder.hpp"

#include "runtime/counters.hpp"
#include "runtime/radix_sort.hpp"

namespace tessera {
namespace {

// A power of two, so that it seldom grows.
template <class Item>
Item* clean_table(Buffer<Item>& table, size_t size, Item blank) {
  if (size > table.size()) {
    table.make_room(std::bit_ceil(size));
    std::fill_n(table.data(), table.size(), blank);
  }
  return table.data();
}

}  // namespace

template <class Ix>
size_t ColumnFinder<Ix>::find(const ProductRow<Ix>& row, FunctionRef<Ix*(size_t most)> room_for) {
  const RowExtent<Ix> extent = kernels_.measure(row);
  if (extent.terms == 0) return 0;

  const RowFacts facts{row.end - row.first, extent.terms, extent.span,
                       static_cast<double>(terms_) / static_cast<double>(entries_)};
  const RowAccumulator accumulator = plan_.for_columns(facts);
  const size_t most = std::min(facts.terms, facts.span);
  Ix* const columns = room_for(most + vector_slack);

  size_t found = 0;
  if (accumulator == RowAccumulator::dense) {
    found = by_dense_table(row, extent, plan_.prefers_bytes(facts), columns);
  } else if (accumulator == RowAccumulator::merge) {
    room_.make_room(std::bit_ceil(most));
    found = kernels_.merge(row, room_.data(), columns);
  } else {
    found = by_hash_table(row, most, accumulator == RowAccumulator::probe, columns);
  }

  ++rows_[static_cast<size_t>(accumulator)];
  terms_ += extent.terms;
  entries_ += found;
  return found;
}

template <class Ix>
size_t ColumnFinder<Ix>::by_dense_table(const ProductRow<Ix>& row, const RowExtent<Ix>& extent,
                                        bool has_bytes, Ix* columns) {
  const size_t words = (size_t{extent.span} + 63) / 64;
  if constexpr (std::is_same_v<Ix, uint32_t>) {
    if (strips_ != nullptr && has_bytes) {
      uint8_t* const lanes = clean_table<uint8_t>(flags_, 8 * (words + 2), 0);
      return kernels<Ix>().list_strips(row, strips_->rows(), extent, lanes, columns);
    }
  }
  if (has_bytes)
    return kernels_.flag(row, extent, clean_table<uint8_t>(flags_, 64 * words, 0), columns);

  return kernels_.mark(row, extent, clean_table<uint64_t>(words_, words, 0),
                       clean_table<uint8_t>(flags_, (words + 63) / 64 * 64, 0), columns);
}

template <class Ix>
size_t ColumnFinder<Ix>::by_hash_table(const ProductRow<Ix>& row, size_t most, bool by_vectors,
                                       Ix* columns) {
  const bool is_roomy = !by_vectors && most <= RowPlan::longest_hashed;
  const int bits = std::max(6, bits_of(most - 1) + (is_roomy ? 3 : 1));
  Ix* const table = clean_table(table_, size_t{1} << bits, no_column<Ix>);
  const size_t found = (by_vectors ? kernels_.probe : kernels_.hash)(row, table, bits, columns);

  room_.make_room(std::bit_ceil(found));
  const Ix* sorted = radix_sort(columns, room_.data(), found, [](Ix column) { return column; });
  if (sorted != columns) std::copy_n(sorted, found, columns);
  return found;
}

template <class Ix>
void ColumnFinder<Ix>::finish_tile() {
  constexpr Counter counters[] = {Counter::dense_rows, Counter::hashed_rows, Counter::probed_rows,
                                  Counter::merged_rows};
  for (size_t k = 0; k < rows_.size(); ++k) count(counters[k], std::exchange(rows_[k], 0));
  terms_ = entries_ = 1;
}

template class ColumnFinder<uint32_t>;
template class ColumnFinder<uint64_t>;

}  // namespace tessera
