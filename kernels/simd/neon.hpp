#pragma once

// The layer of simd.hpp on AArch64's NEON. It has no instruction that gathers a mask's bits, so
// each lane keeps its own bit and the lanes are added.

#include <arm_neon.h>

#include "kernels/simd/four_lanes.hpp"

namespace tessera::TESSERA_ISA {

inline unsigned bits(Mask mask) {
  return vaddvq_u32(Vec(mask) & Vec{1, 2, 4, 8});
}

inline Ix count(Mask mask) {
  return -vaddvq_s32(mask);
}

// Nor has it a masked load, so the other lanes read a zero that is kept for them.
inline Vec load(const Ix* from, Mask mask) {
  static constexpr Ix zero = 0;
  const auto item = [&](int lane) { return *(mask[lane] != 0 ? from + lane : &zero); };
  return Vec{item(0), item(1), item(2), item(3)};
}

inline void compress_store(Ix* to, Vec v, Mask mask) {
  store(to, Vec(vqtbl1q_u8(uint8x16_t(v), vld1q_u8(packing_orders.of[bits(mask)]))));
}

inline Vec bit_widths(Vec v) {
  return 32 - Vec(vclzq_u32(v));
}

inline Vec scaled(Vec v, float factor) {
  return vcvtq_u32_f32(vminnmq_f32(vmulq_n_f32(vcvtq_f32_u32(v), factor), vdupq_n_f32(0x1p31F)));
}

inline unsigned match_blocks(const Ix* a, const Ix* b) {
  const Vec columns = load(b);
  const auto row = [&](int s) {
    return Vec(equal(splat(a[s]), columns)) & (Vec{1, 2, 4, 8} << 4 * s);
  };
  return vaddvq_u32(row(0) | row(1) | row(2) | row(3));
}

}  // namespace tessera::TESSERA_ISA
