#include "storage/index_list.hpp"

#include <algorithm>
#include <functional>

#include "runtime/threads.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

// 0 if there is none.
int64_t constant_step(const Index* indices, Index size) {
  if (size < 2) return 1;

  const Index step = indices[1] - indices[0];
  const auto differs = [step](Index before, Index after) { return after - before != step; };
  const bool is_constant = std::adjacent_find(indices, indices + size, differs) == indices + size;
  return is_constant ? static_cast<int64_t>(step) : 0;
}

}  // namespace

IndexList IndexList::stepping(Index first, int64_t step, Index size) {
  IndexList list;
  list.size_ = size;
  list.first_ = size > 0 ? first : 0;
  list.step_ = size > 1 ? step : 1;
  list.ascends_ = list.step_ > 0;
  return list;
}

IndexList IndexList::copy_of(const Index* indices, Index size) {
  if (const int64_t step = constant_step(indices, size)) {
    return stepping(size > 0 ? indices[0] : 0, step, size);
  }

  Buffer<Index> copy(size);
  copy_bytes(copy.data(), indices, size * sizeof(Index));
  return of(std::move(copy));
}

IndexList IndexList::of(Buffer<Index> indices) {
  const Index* begin = indices.data();
  const Index* end = begin + indices.size();
  if (constant_step(begin, indices.size()) != 0) return copy_of(begin, indices.size());

  IndexList list;
  list.size_ = indices.size();
  list.ascends_ = std::adjacent_find(begin, end, std::greater_equal()) == end;
  list.items_ = share<Buffer<Index>>(std::move(indices));
  return list;
}

Index IndexList::search(Index index) const {
  if (items_) {
    // It halves without a branch, since the comparisons cannot be predicted.
    const Index* items = items_->data();
    Index k = 0;
    for (Index left = size_; left > 1; left -= left / 2) {
      k = items[k + left / 2] <= index ? k + left / 2 : k;
    }
    return items[k] == index ? k : absent;
  }

  const auto distance = static_cast<int64_t>(index - first_);
  const auto k = static_cast<Index>(step_ == 1 ? distance : distance / step_);
  return k < size_ && (*this)[k] == index ? k : absent;
}

// Building a vector does the sorting, and keeps the last of the ordinals at each index.
IndexList::Sorted IndexList::sorted() const {
  if (ascends_) return {*this, range(0, size_)};
  if (!items_) return {stepping((*this)[size_ - 1], -step_, size_), stepping(size_ - 1, -1, size_)};

  Buffer<Index> ordinals(size_);
  for (Index k = 0; k < size_; ++k) ordinals[k] = k;

  const Type* type = type_of<Index>();
  const Index bound = *std::max_element(items_->data(), items_->data() + size_) + 1;
  const Matrix last = build(1, bound, {nullptr, items_->data(), ordinals.data(), type, size_},
                            builtin_op(Opcode::second, type->code));

  Buffer<Index> indices(last.entries());
  ordinals.shrink_to(last.entries());
  extract_tuples(last, nullptr, indices.data(), ordinals.data(), type);
  Sorted lists{of(std::move(indices)), of(std::move(ordinals))};
  return lists;
}

}  // namespace tessera
