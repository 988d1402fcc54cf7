#include "runtime/spare_blocks.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <utility>

#include "plan/thresholds/runtime.hpp"
#include "runtime/budget.hpp"

namespace tessera {
namespace {

// At the start of each block.
struct Label {
  size_t bytes;
  size_t kept_at;
};

std::atomic<size_t> calls = 0;  // that ended with a block in the store; threads add theirs in bulk

// Without a lock, a fork can come at any time.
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

Label label_of(const void* block) {
  Label label{};
  std::memcpy(&label, block, sizeof label);
  return label;
}

size_t size_of(const void* block) {
  return label_of(block).bytes;
}

// Returns the bytes that it frees.
size_t give_up(void* block, BlockDisposal dispose) {
  if (block == nullptr) return 0;

  const size_t bytes = size_of(block);
  charge(Holder::spare_blocks, -static_cast<int64_t>(bytes));
  dispose(block, bytes);
  return bytes;
}

size_t allowance() {
  const size_t budget = budget_bytes();
  const size_t taken = bytes_of(Holder::forms) + bytes_of(Holder::pending_work);
  return std::min(
      threshold::spare_blocks::kept_in_any_case +
          std::max(threshold::spare_blocks::kept_for_each_held * bytes_of(Holder::program),
                   threshold::spare_blocks::kept_for_each_of_first *
                       std::min(bytes_of(Holder::program), threshold::spare_blocks::first_held)),
      budget - std::min(budget, taken));
}

bool is_over_allowance() {
  return bytes_of(Holder::spare_blocks) > allowance();
}

}  // namespace

void keep_spare_block(void* block, size_t bytes, size_t room, BlockDisposal dispose) noexcept {
  if (room > std::min(threshold::spare_blocks::largest_spare, allowance()) ||
      !recurring_sizes.has(bytes)) {
    freed_sizes.add(bytes);
    return dispose(block, room);
  }

  const Label label{room, calls};
  std::memcpy(block, &label, sizeof label);
  charge(Holder::spare_blocks, static_cast<int64_t>(room));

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
    } else if (bytes > threshold::spare_blocks::largest_vector &&
               size_of(block) <= threshold::spare_blocks::largest_vector) {
      give_up(block, dispose);
    } else {
      kept += size_of(block);
      give_up(spare.exchange(block), dispose);
    }
  }
  if (found != nullptr) {
    charge(Holder::spare_blocks, -static_cast<int64_t>(size_of(found)));
    return found;
  }

  const bool is_vector =
      bytes <= threshold::spare_blocks::largest_vector && recurring_sizes.has(bytes);
  if (is_vector && kept <= threshold::spare_blocks::kept_beside_vectors) return nullptr;
  if (freed_sizes.has(bytes)) (missed_sizes.has(bytes) ? recurring_sizes : missed_sizes).add(bytes);

  size_t freed = 0;
  for (auto& spare : spares) {
    if (freed < bytes) freed += give_up(spare.exchange(nullptr), dispose);
  }
  return nullptr;
}

void age_spare_blocks(BlockDisposal dispose) noexcept {
  static constinit thread_local size_t own_calls = 0;
  if (++own_calls < threshold::spare_blocks::calls_between_looks && !is_over_allowance()) return;

  const size_t now = calls += std::exchange(own_calls, 0);
  for (auto& spare : spares) {
    void* block = spare.exchange(nullptr);
    if (block == nullptr) continue;

    const bool stays = label_of(block).kept_at + threshold::spare_blocks::most_idle_calls > now &&
                       !is_over_allowance();
    give_up(stays ? spare.exchange(block) : block, dispose);
  }
}

bool drop_spare_blocks(BlockDisposal dispose) noexcept {
  size_t freed = 0;
  for (auto& spare : spares) freed += give_up(spare.exchange(nullptr), dispose);
  return freed > 0;
}

}  // namespace tessera
