#pragma once

// Vectors of indices, for the instruction set being compiled. Each of the files below defines:
//
//   Ix, lanes, Vec, Mask        an index; how many are in a Vec; a Mask picks some of the lanes
//   splat, iota                 x in each lane; 0, 1, 2, ...
//   first_lanes(n)              the first n lanes, or all if there are fewer; n is at least 1
//   load, store                 lanes outside the mask read no memory and give 0
//   gather(items, places, mask) the same for items of up to sizeof(Ix) bytes, zero-extended.
//                               Smaller items need sizeof(Ix) bytes of room from each place on.
//   compress_store(to, v, mask) packs the picked lanes at `to`, and may overwrite `lanes` items
//   equal, less, and_not, select, bits, count
//   match_blocks(a, b)          bit 4s + t says that a[s] == b[t], for s and t below 4
//
// Vec has the arithmetic operators, and Mask has & and |.

#if defined(__AVX512F__) && !defined(TESSERA_WIDE_INDICES)
#include "kernels/simd/avx512.hpp"
#elif defined(__AVX2__) && !defined(TESSERA_WIDE_INDICES)
#include "kernels/simd/avx2.hpp"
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

// The number of steps in a binary search of n items.
inline Ix search_steps(Ix n) {
  return 64 - __builtin_clzll(n | 1);
}

// For each lane, where its key is in the ascending list indices[begin, begin + length), if it is
// there at all. Lengths are at least 1.
inline Vec search(const Ix* indices, Vec begin, Vec length, Vec keys, Mask mask) {
  for (Mask open = mask & less(splat(1), length); bits(open) != 0;
       open = open & less(splat(1), length)) {
    const Vec half = length >> 1;
    const Vec middle = begin + half;
    begin = select(and_not(open, less(keys, gather(indices, middle, open))), middle, begin);
    length -= half;
  }
  return begin;
}

}  // namespace tessera::TESSERA_ISA
