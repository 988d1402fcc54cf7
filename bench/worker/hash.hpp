#pragma once

#include <cstdint>

namespace bench {

// One step of SplitMix64: a bijection in which every input bit affects every output bit.
constexpr uint64_t mix(uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// Random bits for one position, unrelated to those of (j, i) and of any other `salt`.
constexpr uint64_t hash_position(uint64_t i, uint64_t j, uint64_t salt) {
  return mix(mix(mix(salt) + i) + j);
}

}  // namespace bench
