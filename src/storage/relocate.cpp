#include "storage/relocate.hpp"

namespace tessera {

void relocate(const SoleMatrix& A, Arena arena) {
  if (!A.shared().is_outside(arena)) return;

  const auto move = [arena](auto& array) {
    if (array.is_outside(arena)) array = copy_in(arena, array);
  };

  Pattern& pattern = A.pattern.write();
  move(pattern.offsets.buffer());
  move(pattern.names.buffer());
  move(pattern.columns.buffer());
  move(pattern.flags);
  move(A.values.write().data);
}

Matrix relocated(const Matrix& A, Arena arena) {
  if (!A.is_outside(arena)) return A;

  const SoleMatrix own = SoleMatrix::from(A);
  relocate(own, arena);
  return own.shared();
}

}  // namespace tessera
