#pragma once

// Moving arrays to another arena.

#include "runtime/threads.hpp"
#include "storage/sole.hpp"

namespace tessera {

// The copy has all the room of the original, which a client that gave it may count on.
template <class T>
Buffer<T> copy_in(Arena arena, const Buffer<T>& array) {
  auto copy = Buffer<T>::in_arena(arena, array.size());
  copy_bytes(copy.data(), array.data(), array.size() * sizeof(T));
  return copy;
}

// Borrowed arrays stay where they are. After a failure some have moved, and the value is the same.
void relocate(const SoleMatrix& A, Arena arena);

// The matrix itself, if it is there already.
Matrix relocated(const Matrix& A, Arena arena);

}  // namespace tessera
