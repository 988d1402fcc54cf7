#pragma once

// Loops that turn the traversal's matches into values, with a semiring's two operators inlined.

#include <cstddef>
#include <cstdint>

#include "algebra/semirings.hpp"
#include "kernels/spgemm/rows.hpp"

namespace tessera {

// The values of the two operands. They are of the kernel's type, or if it is narrowed, uint8_t. One
// that the multiply does not use is not read, and may be of any type.
struct FusedFactors {
  const void* a;
  const void* b;
  Coding coding;
  size_t result_size;  // a finished sum is cut to so many bytes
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

// Terms, each with its two factors and the sum that it goes to.
template <class Ix>
struct PlacedTerms {
  size_t size;
  const Ix* in_a;
  const Ix* in_b;
  const Ix* places;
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
  // Dot form: values[r] is the finished sum of run r.
  void (*sum_runs)(const Terms<Ix>& terms, const FusedFactors& factors, void* values);

  // Saxpy form: sets n sums to a value that adding changes nothing to; adds each term to its slot;
  // turns n sums into values, from the same start.
  void (*clear_slots)(void* sums, size_t n);
  void (*add_runs)(const Terms<Ix>& terms, const FusedFactors& factors, const Slots<Ix>& slots);
  void (*finish_slots)(const FusedFactors& factors, void* sums, size_t n);

  // The values of a row, by way of a sum for each column of its span. Unless the row is masked,
  // those are as clear_slots left them, before and after.
  void (*add_row)(const ProductRow<Ix>& row, const KnownRow<Ix>& known, const FusedFactors& factors,
                  void* sums, void* values) = nullptr;

  // Adds to sums that clear_slots has started. Neither of these two takes narrowed values.
  void (*add_terms)(const PlacedTerms<Ix>& terms, const FusedFactors& factors,
                    void* sums) = nullptr;
};

}  // namespace tessera
