#include "api/arenas.hpp"

#include "api/handles.hpp"

namespace tessera {
namespace {

thread_local const Arenas* own_arenas = nullptr;

}  // namespace

Arena checked_arena(int number) {
  if (number < 0 || number >= arena_count)
    fail(GrB_INVALID_VALUE, "the arena is %d, but must be from 0 to %d", number, arena_count - 1);
  if (!is_arena(number)) fail(GrB_INVALID_VALUE, "arena %d has not been initialised", number);
  return static_cast<Arena>(number);
}

const Arenas* follow_arenas(const Arenas* arenas) {
  return std::exchange(own_arenas, arenas);
}

Arenas followed_arenas() {
  return own_arenas != nullptr ? *own_arenas : GxB_CONTEXT_WORLD->arenas;
}

}  // namespace tessera
