#pragma once

#include <cstdint>

namespace tessera::io {

// SplitMix64. The standard distributions differ between C++ libraries, and a seed must give the
// same graph everywhere.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  // From 0 to bound - 1, with a bias of at most bound / 2^64.
  uint64_t below(uint64_t bound) { return next() % bound; }

  bool with_percent_chance(uint64_t percent) { return below(100) < percent; }

 private:
  uint64_t next() {
    uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  uint64_t state_;
};

}  // namespace tessera::io
