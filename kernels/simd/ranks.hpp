#pragma once

#include "kernels/simd/simd.hpp"

namespace tessera::TESSERA_ISA {

// `start` plus the number of n items that are less than each key. None is above past_indices.
[[gnu::always_inline]] inline Vec count_lesser(const Ix* items, size_t n, Vec keys, Vec start) {
  Vec sums[2] = {splat(0), splat(0)};
#pragma GCC unroll 16
  for (size_t k = 0; k < n; ++k) {
    Vec& sum = sums[k % 2];
    if constexpr (lanes == 16) {
      sum = select(less(splat(items[k]), keys), sum + 1, sum);
    } else {
      sum += one_if_less(splat(items[k]), keys);
    }
  }
  return sums[0] + sums[1] + start;
}

}  // namespace tessera::TESSERA_ISA
