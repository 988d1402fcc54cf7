#include "ops/spmv/accumulators.hpp"

#include <bit>
#include <numeric>

#include "algebra/loops.hpp"

namespace tessera {
namespace {

constexpr size_t longest_insertion_sort = 24;
constexpr int widest_digit = 11;

void insertion_sort(Keyed* keys, size_t n) {
  for (size_t k = 1; k < n; ++k) {
    const Keyed key = keys[k];
    size_t gap = k;
    for (; gap > 0 && keys[gap - 1].place > key.place; --gap) keys[gap] = keys[gap - 1];
    keys[gap] = key;
  }
}

// A stable radix sort by place, with digits no wider than the keys are worth.
void sort_by_place(List<Keyed>& keys) {
  const size_t n = keys.size();
  if (n <= longest_insertion_sort) return insertion_sort(keys.data(), n);

  Index lowest = absent;
  Index highest = 0;
  for (const Keyed& key : keys) {
    lowest = std::min(lowest, key.place);
    highest = std::max(highest, key.place);
  }

  const int bits = static_cast<int>(std::bit_width((highest - lowest) | 1));
  const int widest = std::min(widest_digit, static_cast<int>(std::bit_width(n)) + 1);
  const int passes = (bits + widest - 1) / widest;
  const int width = (bits + passes - 1) / passes;
  const Index digits = Index{1} << width;

  Buffer<Keyed> room(n);
  Keyed* from = keys.data();
  Keyed* to = room.data();
  size_t starts[size_t{1} << widest_digit];

  for (int shift = 0; shift < bits; shift += width, std::swap(from, to)) {
    const auto digit = [&](const Keyed& key) {
      return (key.place - lowest) >> shift & (digits - 1);
    };
    std::fill_n(starts, digits, 0);
    for (size_t k = 0; k < n; ++k) ++starts[digit(from[k])];
    std::exclusive_scan(starts, starts + digits, starts, size_t{0});
    for (size_t k = 0; k < n; ++k) to[starts[digit(from[k])]++] = from[k];
  }
  if (from != keys.data()) std::copy_n(from, n, keys.data());
}

// From the first n keys, which ascend.
PatternPtr row_of_places(const List<Keyed>& keys, Index n, Index width) {
  IndexArray columns(n, width);
  for (Index k = 0; k < n; ++k) columns.set(k, keys[k].place);

  IndexArray offsets(2, n);
  offsets.set(0, 0);
  offsets.set(1, n);
  return pattern_from_offsets(1, width, std::move(offsets), std::move(columns));
}

}  // namespace

SortingAccumulator::SortingAccumulator(const VectorOperands& operands, Index expected_terms)
    : operands_(operands) {
  keys_.reserve(expected_terms);
  if (!operands.constant) terms_.reserve(expected_terms * operands.type()->size);
}

void SortingAccumulator::add(TermBlock& terms) {
  const size_t before = keys_.size();
  keys_.resize(before + terms.size);
  for (size_t t = 0, n = terms.size; t < n; ++t) keys_[before + t] = {terms.places[t], before + t};
  if (operands_.constant) return;

  const size_t size = operands_.type()->size;
  terms_.resize(keys_.size() * size);
  std::memcpy(item_at(terms_.data(), before, size), terms.multiply(), terms.size * size);
}

Matrix SortingAccumulator::finish() {
  sort_by_place(keys_);

  const size_t n = keys_.size();
  Buffer<Index> slots(n);
  Index distinct = 0;
  Index previous = absent;
  for (size_t k = 0; k < n; ++k) {
    const auto [place, ordinal] = keys_[k];
    distinct += place != std::exchange(previous, place);
    keys_[distinct - 1].place = place;
    slots[ordinal] = distinct - 1;
  }

  const PatternPtr pattern = row_of_places(keys_, distinct, operands_.A.ncols());
  if (operands_.constant) return {pattern, iso_values(*operands_.constant)};

  const auto sums = share<Values>(operands_.type(), distinct);
  std::memset(sums->data.data(), 0, sums->bytes());
  List<uint8_t> started(distinct);
  fold_scattered(operands_.semiring.add, sums->data.data(), started.data(), slots.data(),
                 terms_.data(), n);
  return {pattern, sums};
}

HashAccumulator::HashAccumulator(const VectorOperands& operands) : operands_(operands) {
  grow();
}

Keyed& HashAccumulator::cell_for(Index place) {
  constexpr Index golden_ratio = 0x9E3779B97F4A7C15;
  const Index last = table_.size() - 1;

  Index cell = place * golden_ratio >> std::countl_zero(last);
  while (table_[cell].place != place && table_[cell].place != absent) cell = (cell + 1) & last;
  return table_[cell];
}

void HashAccumulator::grow() {
  List<Keyed> old(std::max(4 * table_.size(), 4 * block_size), {absent, 0});
  old.swap(table_);
  for (const Keyed& key : old) {
    if (key.place != absent) cell_for(key.place) = key;
  }
  if (operands_.constant) return;

  started_.resize(table_.size() / 2);
  sums_.resize(started_.size() * operands_.type()->size);
}

void HashAccumulator::add(TermBlock& terms) {
  if (2 * (used_ + terms.size) > table_.size()) grow();

  Index slots[block_size];
  for (size_t t = 0; t < terms.size; ++t) {
    Keyed& cell = cell_for(terms.places[t]);
    if (cell.place == absent) cell = {terms.places[t], used_++};
    slots[t] = cell.ordinal;
  }

  if (operands_.constant) return;
  fold_scattered(operands_.semiring.add, sums_.data(), started_.data(), slots, terms.multiply(),
                 terms.size);
}

Matrix HashAccumulator::finish() {
  std::erase_if(table_, [](const Keyed& key) { return key.place == absent; });
  sort_by_place(table_);

  const PatternPtr pattern = row_of_places(table_, used_, operands_.A.ncols());
  if (operands_.constant) return {pattern, iso_values(*operands_.constant)};

  const auto sums = share<Values>(operands_.type(), used_);
  with_item_size(operands_.type()->size, [&](auto size) {
    for (Index k = 0; k < used_; ++k) {
      std::memcpy(sums->at(k), item_at(sums_.data(), table_[k].ordinal, size), size);
    }
  });
  return {pattern, sums};
}

}  // namespace tessera
