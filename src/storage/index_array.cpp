#include "storage/index_array.hpp"

#include <algorithm>
#include <cstring>

#include "runtime/threads.hpp"

namespace tessera {
namespace {

// In two halves these are a few stores. At once they would be a string instruction, which is slow
// to start.
void clear_narrow_padding(std::byte* start) {
  constexpr size_t half = IndexArray::padding * sizeof(uint32_t) / 2;
  std::memset(start, 0, half);
  std::memset(start + half, 0, half);
}

}  // namespace

IndexArray::IndexArray(Index size, Index largest) : size_(size), wide_(largest > UINT32_MAX) {
  bytes_ = Bytes(std::max(size, size + padding), item_size());

  std::byte* const end = bytes_.data() + size * item_size();
  clear_narrow_padding(end);
  if (wide_) clear_narrow_padding(end + padding * sizeof(uint32_t));
}

IndexArray IndexArray::view(const IndexArray& whole, Range range) {
  const size_t size = whole.item_size();
  IndexArray part(whole.bytes_.part(range.begin * size, range.size() * size), range.size(), size);
  part.has_sequel_ = whole.is_padded() || whole.size() - range.end >= padding;
  return part;
}

void IndexArray::pad() noexcept {
  if (is_padded() && !has_sequel_)
    std::memset(bytes_.data() + size_ * item_size(), 0, padding * item_size());
}

void IndexArray::extend(Index size, Index item) {
  if (bytes() / item_size() < size + padding) {
    Bytes larger(std::max(size, size_ + size_ / 4) + padding, item_size());
    copy_bytes(larger.data(), bytes_.data(), size_ * item_size());
    bytes_ = std::move(larger);
  }

  for (; size_ < size; ++size_) set(size_, item);
  pad();
}

IndexArray IndexArray::clone() const {
  IndexArray result(Bytes(bytes()), size_, item_size());
  copy_bytes(result.bytes_.data(), bytes_.data(), size_ * item_size());
  result.pad();
  return result;
}

IndexArray IndexArray::copy(Index largest) const {
  IndexArray result(size_, largest);
  parallel_for(size_, [&](Range range) {
    visit([&](const auto* items) {
      IndexWriter(result).copy(range.begin, items + range.begin, range.size());
    });
  });
  return result;
}

}  // namespace tessera
