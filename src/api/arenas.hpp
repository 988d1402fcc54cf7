#pragma once

// Which arenas new objects are made in.

#include "runtime/arenas.hpp"

namespace tessera {

struct Arenas {
  Arena header = Arena::first;
  Arena data = Arena::first;
};

// Fails with GrB_INVALID_VALUE unless it has been initialised.
Arena checked_arena(int number);

// Makes the calling thread follow a choice of its own; or with null, the library's. Returns the one
// that it followed until now.
const Arenas* follow_arenas(const Arenas* arenas);

Arenas followed_arenas();

// Those for what the calling thread makes, and for the arrays that it packs and unpacks.
inline Arenas default_arenas() {
  return has_added_arenas ? followed_arenas() : Arenas{};
}

}  // namespace tessera
