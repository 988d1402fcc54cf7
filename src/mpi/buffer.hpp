#pragma once

#include <cstddef>
#include <memory>

#include "mpi/failure.hpp"

namespace tessera::mpi {

// From the allocator that the core library was started with.
void* allocate(size_t count, size_t item_size);
void release(void* block) noexcept;

// An array of plain items, which start uninitialised.
template <class T>
class Buffer {
 public:
  Buffer() = default;

  explicit Buffer(size_t count, size_t items_each = 1)
      : items_(static_cast<T*>(allocate(count, items_each * sizeof(T)))),
        size_(count * items_each) {}

  T* data() const { return items_.get(); }
  size_t size() const { return size_; }
  T& operator[](size_t k) const { return data()[k]; }

 private:
  struct Release {
    void operator()(T* items) const { release(items); }
  };

  std::unique_ptr<T, Release> items_;
  size_t size_ = 0;
};

using Bytes = Buffer<std::byte>;

// Takes the core library's allocator, for all buffers until the next call.
void adopt_allocator();

}  // namespace tessera::mpi
