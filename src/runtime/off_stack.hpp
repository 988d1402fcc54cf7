#pragma once

// Locals that are too large for a thread's stack, which may have as little as 32 KiB.
//
// They go on a second stack: a slab that the thread takes from a static pool for as long as it has
// any. So a small call allocates nothing for them. With more threads than slabs they come from the
// heap, which may fail: none may be made once a write in place has begun.

#include <new>
#include <utility>

#include "runtime/memory.hpp"

namespace tessera {

// Uninitialised, and aligned to a cache line. A thread must end its rooms in the reverse of the
// order in which it made them, as it does locals.
class OffStackRoom {
 public:
  explicit OffStackRoom(size_t bytes);
  OffStackRoom(const OffStackRoom&) = delete;
  OffStackRoom& operator=(const OffStackRoom&) = delete;
  ~OffStackRoom();

  void* data() const { return data_; }

 private:
  Bytes from_heap_;
  std::byte* data_;
};

template <class T>
class OffStack {
 public:
  // Uninitialised, if a local would be.
  OffStack() : object_(new (room_.data()) T) {}

  template <class... Arguments>
  explicit OffStack(Arguments&&... arguments)
      : object_(new (room_.data()) T(std::forward<Arguments>(arguments)...)) {}

  OffStack(const OffStack&) = delete;
  OffStack& operator=(const OffStack&) = delete;
  ~OffStack() { object_->~T(); }

  T& operator*() const { return *object_; }
  T* operator->() const { return object_; }

 private:
  static_assert(alignof(T) <= cache_line);

  OffStackRoom room_{sizeof(T)};
  T* object_;
};

}  // namespace tessera
