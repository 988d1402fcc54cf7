#include "ops/multiply/spmv/accumulators.hpp"

#include <bit>

#include "runtime/hash.hpp"
#include "runtime/off_stack.hpp"
#include "runtime/radix_sort.hpp"

namespace tessera {
namespace {

void sort_by_place(List<PlacedTerm>& terms) {
  Buffer<PlacedTerm> room(terms.size());
  const PlacedTerm* sorted = radix_sort(terms.data(), room.data(), terms.size(),
                                        [](const PlacedTerm& term) { return term.place; });
  if (sorted != terms.data()) std::copy_n(sorted, terms.size(), terms.data());
}

// From the first n keys, which ascend.
PatternPtr row_of_places(const List<PlacedTerm>& keys, Index n, Index width) {
  IndexArray columns(n, width);
  for (Index k = 0; k < n; ++k) columns.set(k, keys[k].place);

  IndexArray offsets(2, n);
  offsets.set(0, 0);
  offsets.set(1, n);
  return pattern_from_offsets(1, width, std::move(offsets), std::move(columns));
}

}  // namespace

SortingAccumulator::SortingAccumulator(const VectorOperands& operands, const Values& values,
                                       Index expected_terms)
    : operands_(operands), values_(values) {
  keys_.reserve(expected_terms);
  if (operands.constant) return;

  in_x_.reserve(expected_terms);
  in_A_.reserve(expected_terms);
}

void SortingAccumulator::add(TermBlock& terms) {
  const size_t before = keys_.size();
  keys_.resize(before + terms.size);
  for (size_t t = 0, n = terms.size; t < n; ++t) keys_[before + t] = {terms.places[t], before + t};
  if (operands_.constant) return;

  in_x_.insert(in_x_.end(), terms.in_x, terms.in_x + terms.size);
  in_A_.insert(in_A_.end(), terms.in_A, terms.in_A + terms.size);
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
  const OffStack<TermBlock> terms(operands_, values_);
  const bool reads_position = operands_.semiring.multiply.reads_position();

  for (size_t first = 0; first < n; first += block_size) {
    terms->size = std::min(block_size, n - first);
    std::copy_n(&in_x_[first], terms->size, terms->in_x);
    std::copy_n(&in_A_[first], terms->size, terms->in_A);
    for (size_t t = 0; reads_position && t < terms->size; ++t)
      terms->places[t] = keys_[slots[first + t]].place;
    terms->add_to(sums->data.data(), started.data(), &slots[first]);
  }
  return {pattern, sums};
}

HashAccumulator::HashAccumulator(const VectorOperands& operands) : operands_(operands) {
  grow();
}

PlacedTerm& HashAccumulator::cell_for(Index place) {
  const int bits = std::countr_zero(table_.size());

  size_t cell = first_slot(place, bits);
  while (table_[cell].place != place && table_[cell].place != absent)
    [[unlikely]] cell = next_slot(cell, place, bits);
  return table_[cell];
}

void HashAccumulator::grow() {
  List<PlacedTerm> old(std::max(4 * table_.size(), 4 * block_size), {absent, 0});
  old.swap(table_);
  for (const PlacedTerm& key : old) {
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
    PlacedTerm& cell = cell_for(terms.places[t]);
    if (cell.place == absent) cell = {terms.places[t], used_++};
    slots[t] = cell.ordinal;
  }

  if (operands_.constant) return;
  terms.add_to(sums_.data(), started_.data(), slots);
}

Matrix HashAccumulator::finish() {
  std::erase_if(table_, [](const PlacedTerm& key) { return key.place == absent; });
  sort_by_place(table_);

  const PatternPtr pattern = row_of_places(table_, used_, operands_.A.ncols());
  if (operands_.constant) return {pattern, iso_values(*operands_.constant)};

  const auto sums = share<Values>(operands_.type(), used_);
  with_item_size(operands_.type()->size, [&](auto size) {
    for (Index k = 0; k < used_; ++k) {
      move_item(sums->at(k), item_at(sums_.data(), table_[k].ordinal, size), size);
    }
  });
  return {pattern, sums};
}

}  // namespace tessera
