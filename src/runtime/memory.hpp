#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace tessera {

inline constexpr size_t cache_line = 64;

// Where all of the library's memory comes from. Null members mean the C library's allocator.
struct AllocatorFunctions {
  void* (*allocate)(size_t) = nullptr;
  void* (*allocate_zeroed)(size_t, size_t) = nullptr;  // only kept for the client to read back
  void* (*reallocate)(void*, size_t) = nullptr;
  void (*release)(void*) = nullptr;
};

void use_allocator(const AllocatorFunctions& functions);

// The client's functions, or else those of the C library.
AllocatorFunctions allocator();

// Names a function that frees memory the library can do without, and says whether it found any.
// It is called before an allocation is allowed to fail.
void on_memory_shortage(bool (*reclaim)());

// Uninitialised room for `count` items. Fails with GrB_OUT_OF_MEMORY, also if the size overflows.
void* allocate(size_t count, size_t item_size);

// Gives back the end of a block, if the allocator can. The block may move.
void* shrink(void* block, size_t old_bytes, size_t bytes) noexcept;

void release(void* block) noexcept;

// The same for an array of known size. A large one may be kept a while, to be used again.
void release_array(void* block, size_t bytes) noexcept;

void release_spare_memory() noexcept;

// An array of plain items that starts uninitialised and is its own allocation, unless it is
// borrowed.
template <class T>
class Buffer {
 public:
  Buffer() = default;

  // `size` items, each `width` Ts wide.
  explicit Buffer(size_t size, size_t width = 1)
      : items_(static_cast<T*>(allocate(size, width * sizeof(T)))), size_(size * width) {}

  // Refers to an array that someone else frees.
  static Buffer borrow(void* items, size_t size) {
    Buffer buffer;
    buffer.items_ = static_cast<T*>(items);
    buffer.size_ = size;
    buffer.is_borrowed_ = items != nullptr;
    return buffer;
  }

  Buffer(Buffer&& other) noexcept { *this = std::move(other); }

  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(is_borrowed_, other.is_borrowed_);
    return *this;
  }

  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  ~Buffer() {
    if (items_ != nullptr && !is_borrowed_) release_array(items_, size_ * sizeof(T));
  }

  // An array changes hands by being borrowed on one side and no longer on the other, which cannot
  // fail. So all that can fail is done before.
  bool is_borrowed() const { return is_borrowed_; }
  void set_borrowed(bool borrowed) noexcept { is_borrowed_ = borrowed; }

  T* data() { return items_; }
  const T* data() const { return items_; }
  size_t size() const { return size_; }
  T& operator[](size_t k) { return items_[k]; }
  const T& operator[](size_t k) const { return items_[k]; }

  void shrink_to(size_t size) noexcept {
    items_ = static_cast<T*>(shrink(items_, size_ * sizeof(T), size * sizeof(T)));
    size_ = size;
  }

  // Makes room for `size` items. What was there may be lost.
  void make_room(size_t size) {
    if (size <= size_) return;
    *this = Buffer();
    *this = Buffer(size);
  }

 private:
  T* items_ = nullptr;
  size_t size_ = 0;
  bool is_borrowed_ = false;
};

using Bytes = Buffer<std::byte>;

// Lets the standard containers use the library's allocator.
template <class T>
struct Allocator {
  using value_type = T;

  Allocator() = default;

  template <class U>
  Allocator(const Allocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(tessera::allocate(count, sizeof(T))); }
  void deallocate(T* items, size_t /*count*/) { release(items); }
  bool operator==(const Allocator&) const = default;
};

template <class T>
using List = std::vector<T, Allocator<T>>;

template <class T, class... Arguments>
std::shared_ptr<T> share(Arguments&&... arguments) {
  return std::allocate_shared<T>(Allocator<T>(), std::forward<Arguments>(arguments)...);
}

// Whether there are no references to an object but the caller's. If so, all that other threads did
// with it is over: use_count() alone would not promise that, but the end of a copy does.
template <class T>
bool is_held_only(const std::shared_ptr<T>& object, long references = 1) {
  return object.use_count() == references &&
         std::shared_ptr<T>(object).use_count() == references + 1;
}

}  // namespace tessera
