#pragma once

// What the layers of simd.hpp with 16-byte vectors share, in the compilers' own vector operations.

#include <cstddef>
#include <cstdint>

#include "kernels/simd/shuffled.hpp"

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

inline Mask equal(Vec a, Vec b) {
  return Mask(a == b);
}

inline Mask less(Vec a, Vec b) {
  return Mask(a < b);
}

inline Mask first_lanes(Ix n) {
  return less(iota(), splat(n));
}

inline Mask and_not(Mask a, Mask b) {
  return a & ~b;
}

inline Vec select(Mask mask, Vec picked, Vec otherwise) {
  return (picked & Vec(mask)) | (otherwise & ~Vec(mask));
}

inline Vec load(const Ix* from) {
  Vec v;
  __builtin_memcpy(&v, from, sizeof v);
  return v;
}

inline void store(Ix* to, Vec v) {
  __builtin_memcpy(to, &v, sizeof v);
}

// For each set of lanes, the numbers of their bytes.
struct PackingOrders {
  uint8_t of[1 << lanes][sizeof(Vec)] = {};

  consteval PackingOrders() {
    for (unsigned picked = 0; picked < 1 << lanes; ++picked) {
      for (unsigned byte = 0, packed = 0; byte < sizeof(Vec); ++byte) {
        if ((picked >> byte / sizeof(Ix) & 1) != 0) of[picked][packed++] = byte;
      }
    }
  }
};

inline constexpr PackingOrders packing_orders;

inline Vec running_max(Vec v) {
  const auto larger = [](Vec a, Vec b) { return a < b ? b : a; };
  v = larger(v, shuffled<0, 0, 1, 2>(v, v));
  return larger(v, shuffled<0, 0, 0, 1>(v, v));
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

}  // namespace tessera::TESSERA_ISA
