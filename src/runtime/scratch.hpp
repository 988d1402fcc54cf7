#pragma once

// Memory for what a call needs only while it runs. It comes from the calling thread's slab (see
// off_stack.hpp) while that has room, so a small call allocates little but its result. The thread
// that took it must give it back, in any order.

#include "runtime/memory.hpp"

namespace tessera {

void* take_scratch(size_t count, size_t item_size);
void give_back_scratch(void* block, size_t bytes) noexcept;

template <class T>
struct ScratchAllocator {
  using value_type = T;

  ScratchAllocator() = default;

  template <class U>
  ScratchAllocator(const ScratchAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(take_scratch(count, sizeof(T))); }
  void deallocate(T* items, size_t count) { give_back_scratch(items, count * sizeof(T)); }
  bool operator==(const ScratchAllocator&) const = default;
};

template <class T>
using ScratchList = std::vector<T, ScratchAllocator<T>>;

template <class T, class... Arguments>
std::shared_ptr<T> share_scratch(Arguments&&... arguments) {
  return std::allocate_shared<T>(ScratchAllocator<T>(), std::forward<Arguments>(arguments)...);
}

// Plain items that start uninitialised.
template <class T>
class ScratchBuffer {
 public:
  ScratchBuffer() = default;
  explicit ScratchBuffer(size_t size) : items_(ScratchAllocator<T>().allocate(size), {size}) {}

  T* data() const { return items_.get(); }
  T& operator[](size_t k) const { return items_[k]; }

 private:
  struct GiveBack {
    size_t size;
    void operator()(T* items) const { ScratchAllocator<T>().deallocate(items, size); }
  };

  std::unique_ptr<T[], GiveBack> items_{nullptr, GiveBack{0}};
};

}  // namespace tessera
