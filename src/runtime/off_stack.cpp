#include "runtime/off_stack.hpp"

#include <atomic>

namespace tessera {
namespace {

// A masked product on 64-bit indices takes the most. Only the pages in use are ever resident.
constexpr size_t slab_bytes = size_t{120} << 10;
constexpr size_t slab_count = 64;

// A thread that finds so many taken goes to the heap, rather than disturb all the others' caches.
constexpr size_t most_tries = 4;

struct Slab {
  alignas(cache_line) std::atomic<bool> is_taken;
  alignas(cache_line) std::byte bytes[slab_bytes];
};

constinit Slab slabs[slab_count]{};
constinit std::atomic<size_t> threads_seen = 0;

// A thread comes back to the slab that it had last, which is in its cache.
struct SecondStack {
  Slab* slab = nullptr;
  size_t used = 0;  // 0 unless the thread holds the slab

  bool take_slab() {
    if (slab == nullptr) slab = &slabs[threads_seen++ % slab_count];

    for (size_t tries = 0; tries < most_tries; ++tries) {
      if (!slab->is_taken.exchange(true, std::memory_order_acquire)) return true;
      slab = &slabs[(slab - slabs + 1) % slab_count];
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

  if (stack.used + size <= slab_bytes && (stack.used > 0 || stack.take_slab())) {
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
  if (stack.used == 0) stack.slab->is_taken.store(false, std::memory_order_release);
}

}  // namespace tessera
