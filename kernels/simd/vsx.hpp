#pragma once

// The layer of simd.hpp on POWER10's VSX.

#include "kernels/simd/four_lanes.hpp"
#include "kernels/simd/power.hpp"

namespace tessera::TESSERA_ISA {

inline unsigned bits(Mask mask) {
  return vec_extractm(Vec(mask));
}

inline Ix count(Mask mask) {
  return __builtin_popcount(bits(mask));
}

inline Vec load(const Ix* from, Mask mask) {
  const size_t reach = 32 - __builtin_clz(bits(mask) << 1 | 1) - 1;
  return Vec(load_bytes(from, reach * sizeof(Ix))) & Vec(mask);
}

inline void compress_store(Ix* to, Vec v, Mask mask) {
  store(to, vec_perm(v, v, vec_xl(0, packing_orders.of[bits(mask)])));
}

inline Vec bit_widths(Vec v) {
  return 32 - vec_cntlz(v);
}

inline Vec scaled(Vec v, float factor) {
  return vec_unsigned(vec_min(vec_float(v) * factor, vec_splats(0x1p31F)));
}

inline unsigned match_blocks(const Ix* a, const Ix* b) {
  const Vec columns = load(b);
  const auto row = [&](int s) { return equal(splat(a[s]), columns); };
  return vec_extractm(ByteVector(vec_pack(vec_pack(row(0), row(1)), vec_pack(row(2), row(3)))));
}

}  // namespace tessera::TESSERA_ISA
