#include "mpi/selection.hpp"

#include <algorithm>
#include <numeric>

#include "mpi/agreement.hpp"
#include "mpi/dealer.hpp"

namespace tessera::mpi {

LocalList LocalList::stepping(Index first, Index step, Index count) {
  if (count == 0) return {};

  LocalList list;
  list.items_ = {first, first + (count - 1) * step, step};
  list.size_ = count;
  list.is_range_ = true;
  return list;
}

LocalList LocalList::of(std::vector<Index> indices) {
  if (!std::ranges::is_sorted(indices)) std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());

  LocalList list;
  list.size_ = indices.size();
  list.items_ = std::move(indices);
  return list;
}

Index LocalList::operator[](Index k) const {
  return is_range_ ? items_[GxB_BEGIN] + k * items_[GxB_INC] : items_[k];
}

// Even an empty list must not be NULL.
const Index* LocalList::indices() const {
  return items_.empty() ? &size_ : items_.data();
}

Selection::Selection(GivenList given, Index dimension, const char* name)
    : given_(given), dimension_(dimension), size_(dimension) {
  require(given.indices, name);

  if (given.indices != GrB_ALL && given.count >= GxB_BACKWARDS && given.count <= GxB_RANGE) {
    take_range();
    const Index largest = size_ > 0 ? std::max(first_, (*this)[size_ - 1]) : 0;
    if (size_ > 0 && largest >= dimension) {
      fail(GrB_INDEX_OUT_OF_BOUNDS, "the range of %s goes beyond the dimension, which is %" PRIu64,
           name, dimension);
    }
  } else if (given.indices != GrB_ALL) {
    check_bounds(given.indices, given.count, dimension, name);
    items_ = given.indices;
    size_ = given.count;
    for (Index k = 0; k < size_ && world().ranks > 1; ++k) note_argument(items_[k]);
  }

  for (const Index number : {size_, first_, step_}) note_argument(number);
}

void Selection::take_range() {
  const Index first = given_.indices[GxB_BEGIN];
  const Index last = given_.indices[GxB_END];
  const Index step = given_.count == GxB_RANGE ? 1 : given_.indices[GxB_INC];
  const bool descends = given_.count == GxB_BACKWARDS;

  size_ = 0;
  if (step == 0 || (descends ? first < last : first > last)) return;

  // One item beyond the dimension is enough to be refused, and the size cannot overflow.
  size_ = std::min((descends ? first - last : last - first) / step, dimension_) + 1;
  first_ = first;
  if (size_ > 1) step_ = descends ? -step : step;
}

LocalList Selection::within(const Window& window) const {
  if (size_ == 0 || window.length() == 0) return {};

  std::vector<Index> found;
  const auto keep_if_within = [&](Index index) {
    if (const auto local = window.local(index)) found.push_back(*local);
  };

  if (items_ != nullptr) {
    for (Index k = 0; k < size_; ++k) keep_if_within(items_[k]);
    return LocalList::of(std::move(found));
  }

  const auto [least, greatest] = std::minmax({first_, (*this)[size_ - 1]});
  const Index step = size_ > 1 ? (greatest - least) / (size_ - 1) : 1;
  const Index begin = window.count_below(least);
  const Index end = window.count_below(greatest + 1);
  if (step == 1 || begin == end) return LocalList::stepping(begin, 1, end - begin);

  // The items from the window's first index to its last.
  const Index first = (window.global(begin) - least + step - 1) / step;
  const Index count = (window.global(end - 1) - least) / step + 1 - first;
  if (const auto offset = window.offset())
    return LocalList::stepping(least + first * step - *offset, step, count);

  for (Index k = first; k < first + count; ++k) keep_if_within(least + k * step);
  return LocalList::of(std::move(found));
}

std::vector<bool> Selection::repeated_items() const {
  if (items_ == nullptr) return {};

  std::vector<Index> order(size_);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index k) { return items_[k]; });

  std::vector<bool> repeated(size_);
  for (Index k = 1; k < size_; ++k)
    repeated[order[k - 1]] = items_[order[k - 1]] == items_[order[k]];
  return repeated;
}

}  // namespace tessera::mpi
