#include "runtime/off_stack.hpp"

#include <atomic>

#include "runtime/scratch.hpp"
#include "runtime/stripes.hpp"

namespace tessera {
namespace {

// A masked product on 64-bit indices takes the most. Only the pages in use are ever resident.
constexpr size_t slab_bytes = size_t{120} << 10;
constexpr size_t scratch_bytes = size_t{48} << 10;

// A thread that finds so many taken goes to the heap, rather than disturb all the others' caches.
constexpr size_t most_tries = 4;

struct Slab {
  alignas(cache_line) std::atomic<bool> is_taken;
  alignas(cache_line) std::byte bytes[slab_bytes];
  alignas(cache_line) std::byte scratch[scratch_bytes];
};

constinit Slab slabs[stripe_count]{};

// A thread comes back to the slab that it had last, which is in its cache.
struct SecondStack {
  Slab* slab = nullptr;
  size_t used = 0;
  size_t scratch_used = 0;
  size_t scratch_blocks = 0;

  bool holds_slab() const { return used > 0 || scratch_blocks > 0; }

  void leave_slab_if_done() const {
    if (!holds_slab()) slab->is_taken.store(false, std::memory_order_release);
  }

  bool take_slab() {
    if (holds_slab()) return true;
    if (slab == nullptr) slab = &slabs[own_stripe()];

    for (size_t tries = 0; tries < most_tries; ++tries) {
      if (!slab->is_taken.exchange(true, std::memory_order_acquire)) return true;
      slab = &slabs[(slab - slabs + 1) % stripe_count];
    }
    return false;
  }
};

constinit thread_local SecondStack own_stack;

size_t in_whole_lines(size_t bytes) {
  return (bytes + cache_line - 1) / cache_line * cache_line;
}

}  // namespace

OffStackRoom::OffStackRoom(size_t bytes) {
  SecondStack& stack = own_stack;
  const size_t size = in_whole_lines(bytes);

  if (stack.used + size <= slab_bytes && stack.take_slab()) {
    data_ = stack.slab->bytes + std::exchange(stack.used, stack.used + size);
    return;
  }

  from_heap_ = Bytes(size + cache_line);
  const auto address = reinterpret_cast<uintptr_t>(from_heap_.data());
  data_ = from_heap_.data() + (in_whole_lines(address) - address);
}

OffStackRoom::~OffStackRoom() {
  if (from_heap_.size() > 0) return;

  SecondStack& stack = own_stack;
  stack.used = data_ - stack.slab->bytes;
  stack.leave_slab_if_done();
}

void* take_scratch(size_t count, size_t item_size) {
  SecondStack& stack = own_stack;
  const size_t size = count <= scratch_bytes ? in_whole_lines(count * item_size + 1) : SIZE_MAX;
  if (size > scratch_bytes - stack.scratch_used || !stack.take_slab())
    return allocate_array(count, item_size);

  ++stack.scratch_blocks;
  return stack.slab->scratch + std::exchange(stack.scratch_used, stack.scratch_used + size);
}

// A block's room is used again at once only if it was the last to be taken.
void give_back_scratch(void* block, size_t bytes) noexcept {
  if (reinterpret_cast<uintptr_t>(block) - reinterpret_cast<uintptr_t>(slabs) >= sizeof slabs)
    return recycle_array(block, bytes, Arena::first);

  SecondStack& stack = own_stack;
  const size_t start = static_cast<std::byte*>(block) - stack.slab->scratch;
  if (start + in_whole_lines(bytes + 1) == stack.scratch_used) stack.scratch_used = start;
  if (--stack.scratch_blocks > 0) return;

  stack.scratch_used = 0;
  stack.leave_slab_if_done();
}

}  // namespace tessera
