#include "runtime/arenas.hpp"

#include <algorithm>
#include <array>
#include <mutex>

#include "runtime/error.hpp"
#include "runtime/lock.hpp"
#include "runtime/memory.hpp"

namespace tessera {
namespace {

struct Added {
  AllocatorFunctions functions;
  std::atomic<bool> is_in_use = false;
};

constinit std::array<Added, arena_count> added;
constinit Lock adding;

}  // namespace

bool is_arena(int number) {
  return number == 0 || (number > 0 && number < arena_count && added[number].is_in_use);
}

void add_arena(int number, const AllocatorFunctions& functions) {
  if (number < 1 || number >= arena_count)
    fail(GrB_INVALID_VALUE, "the arena is %d, but must be from 1 to %d", number, arena_count - 1);

  const std::lock_guard guard(adding);
  if (is_arena(number)) fail(GrB_INVALID_VALUE, "arena %d has been initialised already", number);

  added[number].functions = functions;
  has_added_arenas = true;
  added[number].is_in_use = true;
}

void forget_added_arenas() noexcept {
  for (Added& arena : added) arena.is_in_use = false;
  has_added_arenas = false;
}

bool was_arena(int number) {
  return number >= 0 && number < arena_count &&
         allocator_of(static_cast<Arena>(number)).release != nullptr;
}

const AllocatorFunctions& allocator_of(Arena arena) {
  return arena == Arena::first ? allocator() : added[static_cast<size_t>(arena)].functions;
}

void* allocate_in(Arena arena, size_t bytes) {
  if (arena == Arena::first) return allocate_array(bytes, 1);

  void* block = allocator_of(arena).allocate(std::max<size_t>(bytes, 1));
  if (block == nullptr) {
    fail(GrB_OUT_OF_MEMORY, "out of memory: arena %d has no room for %zu bytes",
         static_cast<int>(arena), bytes);
  }
  return block;
}

void release_in(Arena arena, void* block) noexcept {
  if (arena == Arena::first) return release(block);
  if (block != nullptr) allocator_of(arena).release(block);
}

}  // namespace tessera
