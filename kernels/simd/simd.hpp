#pragma once

// Vectors of indices, for the instruction set being compiled. Each of the files below defines:
//
//   Ix, lanes, Vec, Mask        an index; how many are in a Vec; a Mask picks some of the lanes
//   splat, iota                 x in each lane; 0, 1, 2, ...
//   first_lanes(n)              the first n lanes, or all if there are fewer; n is at least 1
//   load, store                 with a mask, the other lanes read no memory and give 0
//   compress_store(to, v, mask) packs the picked lanes at `to`, and may overwrite `lanes` items
//   equal, less, and_not, select, bits, count
//   running_max(v)              each lane is the largest up to it
//   bit_widths(v)               for numbers from 1 up; it may be one too many above 2^24
//   scaled(v, factor)           rounded down, and at most 2^31
//   look_up(items, places, n)   items[places[t]] for at least the first n lanes, zero-extended
//   row_bounds(offsets, rows)   offsets[rows[t]] and offsets[rows[t] + 1]
//   match_blocks(a, b)          bit 4s + t says that a[s] == b[t], for s and t below 4
//
// Vec has the arithmetic operators, and Mask has & and |. look_up and row_bounds may use `lanes`
// places or rows, which must all be valid, and row_bounds may read 2 * lanes offsets past them.
//
// There is no gather instruction here. With the microcode against Downfall, Skylake takes 19 ns
// for 16 lanes, twice as long as separate loads; and it gains nothing on Zen 5.

#if defined(__AVX512F__) && !defined(TESSERA_WIDE_INDICES)
#include "kernels/simd/avx512.hpp"
#elif defined(__AVX2__) && !defined(TESSERA_WIDE_INDICES)
#include "kernels/simd/avx2.hpp"
#elif defined(__MMA__) && !defined(TESSERA_WIDE_INDICES)
#include "kernels/simd/vsx.hpp"
#elif defined(TESSERA_NEON)
#include "kernels/simd/neon.hpp"
#else
#include "kernels/simd/scalar.hpp"
#endif

namespace tessera::TESSERA_ISA {

// The std:: versions would be shared between the instruction sets by the linker.
template <class T>
T smaller(T a, T b) {
  return b < a ? b : a;
}

template <class T>
T larger(T a, T b) {
  return b > a ? b : a;
}

// Above every index, and still without the sign bit.
inline constexpr Ix past_indices = ~Ix{0} >> 1;

// 1 in each lane where a < b, and 0 in the others. Neither may be above past_indices.
inline Vec one_if_less(Vec a, Vec b) {
  return (a - b) >> (8 * sizeof(Ix) - 1);
}

// The number of steps in a binary search of n items.
inline Ix search_steps(Ix n) {
  return 64 - __builtin_clzll(n | 1);
}

// Where `key` is in an ascending list of at least one item, if it is there at all.
inline const Ix* search(const Ix* list, size_t length, Ix key) {
  for (; length > lanes; length -= length / 2) {
    list = list[length / 2] <= key ? list + length / 2 : list;
  }
  if constexpr (lanes == 1) return list;

  const Mask inside = first_lanes(length);
  return list + smaller<size_t>(count(inside & less(load(list), splat(key))), length - 1);
}

}  // namespace tessera::TESSERA_ISA
