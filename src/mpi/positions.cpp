#include "mpi/positions.hpp"

namespace tessera::mpi {
namespace {

// The indices of a window ascend, so the entries stay in order and no build has to sort them.
Tile lifted(const Framed& A) {
  if (A.tile == nullptr) return nullptr;

  Tile whole = new_tile(type_of(A.tile), A.frame.whole_shape());
  check(build_into(whole.get(), global_tuples(A).view()));
  return whole;
}

}  // namespace

Tuples global_tuples(const Framed& A) {
  Tuples tuples(A.tile);
  for (Index k = 0; k < tuples.count; ++k) {
    tuples.rows[k] = A.frame.rows.global(tuples.rows[k]);
    tuples.columns[k] = A.frame.columns.global(tuples.columns[k]);
  }
  return tuples;
}

void run_at_true_places(const Kernel& kernel, const Target& target, const Frame& frame,
                        const Framed& A, const Framed* B) {
  const Tile T = new_tile(type_of(target.C), frame.whole_shape());
  check(kernel({T.get(), lifted({target.M, frame}).get(), nullptr, target.how}, lifted(A).get(),
               B != nullptr ? lifted(*B).get() : nullptr));

  const Tuples tuples(T.get());
  for (Index k = 0; k < tuples.count; ++k) {
    tuples.rows[k] = *frame.rows.local(tuples.rows[k]);
    tuples.columns[k] = *frame.columns.local(tuples.columns[k]);
  }
  check(build_into(target.C, tuples.view()));
}

}  // namespace tessera::mpi
