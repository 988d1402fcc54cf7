#pragma once

// The allocators that a client may add to the one that it gave at the start. The library makes all
// its arrays in the first, and only a finished object's are moved to another.

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace tessera {

// Null members mean the C library's allocator.
struct AllocatorFunctions {
  void* (*allocate)(size_t) = nullptr;
  void* (*allocate_zeroed)(size_t, size_t) = nullptr;  // only kept for the client to read back
  void* (*reallocate)(void*, size_t) = nullptr;
  void (*release)(void*) = nullptr;
};

enum class Arena : uint8_t { first };

inline constexpr int arena_count = 8;

// Until the client adds one, nothing need ask where an array is.
inline constinit std::atomic<bool> has_added_arenas = false;

// These take any number. Adding fails if it is out of range, or in use.
bool is_arena(int number);
void add_arena(int number, const AllocatorFunctions& functions);

// What they hold can still be released afterwards.
void forget_added_arenas() noexcept;
bool was_arena(int number);

const AllocatorFunctions& allocator_of(Arena arena);

// Fails with GrB_OUT_OF_MEMORY.
void* allocate_in(Arena arena, size_t bytes);
void release_in(Arena arena, void* block) noexcept;

}  // namespace tessera
