#pragma once

// Hashing of indices, for tables of 2^bits slots. The kernels include this, so each function is
// always inlined: a copy that was built for one instruction set must not serve another.

#include <cstddef>
#include <cstdint>

namespace tessera {

// Fibonacci hashing. Neighbouring indices hardly ever collide, but those of some strides, such as
// the Fibonacci numbers, all do.
[[gnu::always_inline]] inline uint64_t fibonacci_hash(uint64_t index) {
  return index * 0x9E3779B97F4A7C15;
}

// The high bits look random whatever the stride, as the folds are not linear.
[[gnu::always_inline]] inline uint64_t mixed_hash(uint64_t index) {
  const uint64_t bits = fibonacci_hash(index ^ index >> 32);
  return fibonacci_hash(bits ^ bits >> 32);
}

// Double hashing. Most searches end at the first slot, so that comes from the cheap hash. Indices
// that collide there part at once, each by a step of its own.
[[gnu::always_inline]] inline size_t first_slot(uint64_t index, int bits) {
  return fibonacci_hash(index) >> (64 - bits);
}

// The step is odd, so a search reaches every slot; or every group of `width`, a power of two.
[[gnu::always_inline]] inline size_t next_slot(size_t slot, uint64_t index, int bits,
                                               size_t width = 1) {
  // Or the compiler would work out the step before the first probe.
  asm volatile("" : "+r"(index));

  const size_t step = mixed_hash(index) >> 32 | 1;
  return (slot + step * width) & ((size_t{1} << bits) - 1);
}

}  // namespace tessera
