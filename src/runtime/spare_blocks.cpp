#include "runtime/spare_blocks.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>

namespace tessera {
namespace {

constexpr size_t largest_spare = size_t{256} << 20;

// The vectors of an iteration have several sizes, which would push each other out. So this much is
// kept even while another is allocated, though not beside a larger array.
constexpr size_t kept_beside_vectors = size_t{32} << 20;
constexpr size_t largest_vector = size_t{14} << 20;

// A block has its size in its first word. Without a lock, a fork can come at any time.
std::array<std::atomic<void*>, 12> spares;
std::atomic<size_t> next_victim = 0;

// Sizes that differ by a few per cent count as the same.
bool is_near(size_t size, size_t other) {
  return std::max(size, other) - std::min(size, other) <= size / 32;
}

// The last few sizes of some kind.
class Sizes {
 public:
  bool has(size_t bytes) const {
    return std::ranges::any_of(sizes_, [=](const auto& size) { return is_near(bytes, size); });
  }

  void add(size_t bytes) {
    if (!has(bytes)) sizes_[next_++ % sizes_.size()] = bytes;
  }

 private:
  std::array<std::atomic<size_t>, 16> sizes_{};
  std::atomic<size_t> next_ = 0;
};

Sizes freed_sizes;
Sizes missed_sizes;     // asked for after being freed
Sizes recurring_sizes;  // and then once more, which a single operation seldom does

size_t size_of(const void* block) {
  size_t bytes = 0;
  std::memcpy(&bytes, block, sizeof bytes);
  return bytes;
}

// Returns the bytes that it frees.
size_t give_up(void* block, BlockDisposal dispose) {
  if (block == nullptr) return 0;

  const size_t bytes = size_of(block);
  dispose(block, bytes);
  return bytes;
}

}  // namespace

void keep_spare_block(void* block, size_t bytes, BlockDisposal dispose) noexcept {
  if (bytes > largest_spare || !recurring_sizes.has(bytes)) {
    freed_sizes.add(bytes);
    return dispose(block, bytes);
  }
  std::memcpy(block, &bytes, sizeof bytes);

  for (auto& spare : spares) {
    void* none = nullptr;
    if (spare.compare_exchange_strong(none, block)) return;
  }
  give_up(spares[next_victim++ % spares.size()].exchange(block), dispose);
}

void* take_spare_block(size_t bytes, BlockDisposal dispose) noexcept {
  void* found = nullptr;
  size_t kept = 0;
  for (auto& spare : spares) {
    void* block = spare.exchange(nullptr);
    if (block == nullptr) continue;

    if (found == nullptr && size_of(block) >= bytes && is_near(bytes, size_of(block))) {
      found = block;
    } else if (bytes > largest_vector && size_of(block) <= largest_vector) {
      give_up(block, dispose);
    } else {
      kept += size_of(block);
      give_up(spare.exchange(block), dispose);
    }
  }
  if (found != nullptr) return found;

  const bool is_vector = bytes <= largest_vector && recurring_sizes.has(bytes);
  if (is_vector && kept <= kept_beside_vectors) return nullptr;
  if (freed_sizes.has(bytes)) (missed_sizes.has(bytes) ? recurring_sizes : missed_sizes).add(bytes);

  size_t freed = 0;
  for (auto& spare : spares) {
    if (freed < bytes) freed += give_up(spare.exchange(nullptr), dispose);
  }
  return nullptr;
}

bool drop_spare_blocks(BlockDisposal dispose) noexcept {
  size_t freed = 0;
  for (auto& spare : spares) freed += give_up(spare.exchange(nullptr), dispose);
  return freed > 0;
}

}  // namespace tessera
