#pragma once

// Loops that turn the traversal's matches into values, with a semiring's two operators inlined.

#include <cstddef>
#include <cstdint>

#include "algebra/semirings.hpp"
#include "kernels/spgemm/rows.hpp"

namespace tessera {

struct FusedKind {
  FusedSemiring semiring;
  FusedType type;
  bool narrowed;  // the operands' values are stored as uint8_t
};

// Run r has the terms t in [starts[r], starts[r + 1]), and at least one.
template <class Ix>
struct Terms {
  size_t runs;
  const Ix* starts;
  const Ix* in_a;  // dot: for each term; saxpy: for each run
  const Ix* in_b;
  const Ix* in_mask;  // saxpy only
};

// The sums of a stretch of the mask, from position `first` on.
template <class Ix>
struct Slots {
  void* sums;
  uint8_t* present;
  Ix first;
};

template <class Ix>
struct SemiringKernels {
  // Dot form: sums[r] is the sum of run r.
  void (*sum_runs)(const Terms<Ix>& terms, const void* a, const void* b, void* sums);

  // Saxpy form: sets n sums to a value that adding changes nothing to; adds each term to its slot.
  void (*clear_slots)(void* sums, size_t n);
  void (*add_runs)(const Terms<Ix>& terms, const void* a, const void* b, const Slots<Ix>& slots);

  // The values of a row, by way of a sum for each column of its span. Unless the row is masked,
  // those are as clear_slots left them, before and after.
  void (*add_row)(const ProductRow<Ix>& row, const KnownRow<Ix>& known, const void* a,
                  const void* b, void* sums, void* values);
};

}  // namespace tessera
