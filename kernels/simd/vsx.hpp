#pragma once

// The layer of simd.hpp on POWER10's VSX.

#include "kernels/simd/power.hpp"

namespace tessera::TESSERA_ISA {

using Ix = uint32_t;
inline constexpr Ix lanes = 4;

using Vec = Ix __attribute__((vector_size(16)));
using Mask = int __attribute__((vector_size(16)));

inline Vec splat(Ix x) {
  return Vec{} + x;
}

inline Vec iota() {
  return Vec{0, 1, 2, 3};
}

inline Mask first_lanes(Ix n) {
  return iota() < splat(n);
}

inline Vec load(const Ix* from) {
  return vec_xl(0, from);
}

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

inline void store(Ix* to, Vec v) {
  vec_xst(v, 0, to);
}

// For each set of lanes, their numbers.
struct PackingOrders {
  Ix of[16][lanes] = {};

  consteval PackingOrders() {
    for (unsigned picked = 0; picked < 16; ++picked) {
      for (unsigned lane = 0, packed = 0; lane < lanes; ++lane) {
        if ((picked >> lane & 1) != 0) of[picked][packed++] = lane;
      }
    }
  }
};

inline constexpr PackingOrders packing_orders;

inline void compress_store(Ix* to, Vec v, Mask mask) {
  store(to, __builtin_shuffle(v, load(packing_orders.of[bits(mask)])));
}

inline Mask equal(Vec a, Vec b) {
  return a == b;
}

inline Mask less(Vec a, Vec b) {
  return a < b;
}

inline Mask and_not(Mask a, Mask b) {
  return a & ~b;
}

inline Vec select(Mask mask, Vec picked, Vec otherwise) {
  return vec_sel(otherwise, picked, Vec(mask));
}

inline Vec running_max(Vec v) {
  v = vec_max(v, __builtin_shuffle(v, Vec{0, 0, 1, 2}));
  return vec_max(v, __builtin_shuffle(v, Vec{0, 0, 0, 1}));
}

inline Vec bit_widths(Vec v) {
  return 32 - vec_cntlz(v);
}

inline Vec scaled(Vec v, float factor) {
  return vec_unsigned(vec_min(vec_float(v) * factor, vec_splats(0x1p31F)));
}

template <class Item>
Vec look_up(const Item* items, const Ix* places, size_t /*n*/) {
  const auto item = [&](size_t lane) { return static_cast<Ix>(items[places[lane]]); };
  return Vec{item(0), item(1), item(2), item(3)};
}

struct Bounds {
  Vec begin;
  Vec end;
};

inline Bounds row_bounds(const Ix* offsets, const Ix* rows) {
  return {look_up(offsets, rows, lanes), look_up(offsets + 1, rows, lanes)};
}

inline unsigned match_blocks(const Ix* a, const Ix* b) {
  const Vec columns = load(b);
  const auto row = [&](int s) { return splat(a[s]) == columns; };
  return vec_extractm(ByteVector(vec_pack(vec_pack(row(0), row(1)), vec_pack(row(2), row(3)))));
}

}  // namespace tessera::TESSERA_ISA
