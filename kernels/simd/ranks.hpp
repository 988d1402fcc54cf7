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

// The same for a vector of items that ascend.
[[gnu::always_inline]] inline Vec count_lesser(Vec items, Vec keys, Vec start) {
#if defined(__AVX512F__) && !defined(TESSERA_WIDE_INDICES)
  Vec lesser = splat(0);
#pragma GCC unroll 4
  for (Ix step = lanes / 2; step > 0; step /= 2) {
    const Vec probed = permute(items, items, lesser + (step - 1));
    lesser = select(less(probed, keys), lesser + step, lesser);
  }
  return select(less(splat(items[lanes - 1]), keys), lesser + 1, lesser) + start;
#else
  Ix listed[lanes];
  store(listed, items);
  return count_lesser(listed, lanes, keys, start);
#endif
}

}  // namespace tessera::TESSERA_ISA
