#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "runtime/arenas.hpp"
#include "runtime/os/pages.hpp"

namespace tessera {

inline constexpr size_t cache_line = 64;

// Keeps what comes before it and after it out of each other's cache lines.
template <size_t lines = 1>
struct Gap {
  Gap() {}  // or Clang would warn of a member that is never used
  std::byte unused[lines * cache_line];
};

// That of the first arena.
void use_allocator(const AllocatorFunctions& functions);

// The client's functions, or else those of the C library.
const AllocatorFunctions& allocator();

// Whether it may refuse while the machine has room: a client's may have a cap of its own.
// The process's limits are not looked up for the sake of a few bytes.
bool allocator_may_refuse(size_t bytes = SIZE_MAX);

// Names a function that frees memory the library can do without, and says whether it found any.
void on_memory_shortage(bool (*reclaim)());

// Calls that, and frees the spare blocks. It is done before an allocation is allowed to fail.
bool reclaim_memory() noexcept;

// For the end of a call. Frees the spare blocks that are no longer worth keeping.
void age_spare_memory() noexcept;

// Uninitialised room for `count` items. Fails with GrB_OUT_OF_MEMORY, also if the size overflows.
void* allocate(size_t count, size_t item_size);

// For what is not worth freeing anything else. It may give null.
void* try_to_allocate(size_t bytes) noexcept;

void release(void* block) noexcept;

// The same for an array, whose size is known when it is freed. A large one gets huge pages.
void* allocate_array(size_t count, size_t item_size);
void release_array(void* block, size_t bytes) noexcept;

// Releases it, or keeps it a while to be used again.
void recycle_array(void* block, size_t bytes, Arena arena) noexcept;

// Gives back the end of an array, if the allocator can. The array may move.
void* shrink(void* block, size_t old_bytes, size_t bytes) noexcept;

// Fails at once if a result with at least so many entries could not be allocated.
void require_room(size_t entries, size_t entry_bytes);

// An array of plain items that starts uninitialised and is its own allocation, unless it is
// borrowed.
template <class T>
class Buffer {
 public:
  Buffer() = default;

  // `size` items, each `width` Ts wide.
  explicit Buffer(size_t size, size_t width = 1)
      : items_(static_cast<T*>(allocate_array(size, width * sizeof(T)))), size_(size * width) {}

  static Buffer in_arena(Arena arena, size_t size) {
    Buffer buffer = borrow(allocate_in(arena, size * sizeof(T)), size, arena);
    buffer.is_borrowed_ = false;
    return buffer;
  }

  // Refers to an array that someone else frees.
  static Buffer borrow(void* items, size_t size, Arena arena = Arena::first) {
    Buffer buffer;
    buffer.items_ = static_cast<T*>(items);
    buffer.size_ = size;
    buffer.is_borrowed_ = items != nullptr;
    buffer.arena_ = arena;
    return buffer;
  }

  // Borrows some of the items, to be read while this lives.
  Buffer part(size_t first, size_t size) const { return borrow(items_ + first, size); }

  Buffer(Buffer&& other) noexcept
      : items_(std::exchange(other.items_, nullptr)),
        size_(std::exchange(other.size_, 0)),
        is_borrowed_(std::exchange(other.is_borrowed_, false)),
        arena_(other.arena_) {}

  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(is_borrowed_, other.is_borrowed_);
    std::swap(arena_, other.arena_);
    return *this;
  }

  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  ~Buffer() {
    if (items_ != nullptr && !is_borrowed_) recycle_array(items_, size_ * sizeof(T), arena_);
  }

  // An array changes hands by being borrowed on one side and no longer on the other, which cannot
  // fail. So all that can fail is done before.
  bool is_borrowed() const { return is_borrowed_; }

  void set_borrowed(bool borrowed) noexcept {
    if (borrowed && !is_borrowed_) withdraw_advice(items_, size_ * sizeof(T));
    is_borrowed_ = borrowed;
  }

  Arena arena() const { return arena_; }

  // Whether it has an array of its own, from some other arena.
  bool is_outside(Arena arena) const {
    return arena_ != arena && items_ != nullptr && !is_borrowed_;
  }

  T* data() { return items_; }
  const T* data() const { return items_; }
  size_t size() const { return size_; }
  T& operator[](size_t k) { return items_[k]; }
  const T& operator[](size_t k) const { return items_[k]; }

  void shrink_to(size_t size) noexcept {
    if (arena_ == Arena::first)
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
  Arena arena_ = Arena::first;
};

using Bytes = Buffer<std::byte>;

// Lets the standard containers use the library's allocator.
template <class T>
struct Allocator {
  using value_type = T;

  Allocator() = default;

  template <class U>
  Allocator(const Allocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(allocate_array(count, sizeof(T))); }
  void deallocate(T* items, size_t count) { release_array(items, count * sizeof(T)); }
  bool operator==(const Allocator&) const = default;
};

template <class T>
using List = std::vector<T, Allocator<T>>;

template <class T, class... Arguments>
std::shared_ptr<T> share(Arguments&&... arguments) {
  return std::allocate_shared<T>(Allocator<T>(), std::forward<Arguments>(arguments)...);
}

struct Destroy {
  template <class T>
  void operator()(T* object) const noexcept {
    object->~T();
    release(object);
  }
};

template <class T>
using Unique = std::unique_ptr<T, Destroy>;

template <class T, class... Arguments>
Unique<T> own_new(Arguments&&... arguments) {
  std::unique_ptr<void, decltype(&release)> room(allocate(1, sizeof(T)), release);
  new (room.get()) T(std::forward<Arguments>(arguments)...);
  return Unique<T>(static_cast<T*>(room.release()));
}

}  // namespace tessera
