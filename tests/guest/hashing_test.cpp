// The probes that a half-full table takes, for indices of any stride.

#include <gtest/gtest.h>

#include <bitset>
#include <numeric>
#include <utility>
#include <vector>

#include "runtime/hash.hpp"

namespace tessera {
namespace {

constexpr int bits = 10;
constexpr uint64_t keys = 1 << (bits - 1);

// Small ones, and each Fibonacci and Lucas number and power of two and ten, with its neighbours and
// some multiples.
std::vector<uint64_t> strides() {
  constexpr uint64_t largest = (uint64_t{1} << 60) / keys / 8;
  std::vector<uint64_t> bases;
  for (uint64_t second : {2, 3}) {
    for (uint64_t first = 1; second < largest; first = std::exchange(second, first + second))
      bases.push_back(second);
  }
  for (const uint64_t factor : {2, 10}) {
    for (uint64_t power = factor; power < largest; power *= factor) bases.push_back(power);
  }

  std::vector<uint64_t> all(1000);
  std::iota(all.begin(), all.end(), 1);
  for (const uint64_t base : bases)
    all.insert(all.end(), {base - 1, base, base + 1, 2 * base, 3 * base, 8 * base});
  return all;
}

double probes_for_each_key(uint64_t stride) {
  std::vector<char> is_taken(1 << bits);
  double probes = keys;
  for (uint64_t key = 0; key < keys * stride; key += stride) {
    size_t slot = first_slot(key, bits);
    for (; is_taken[slot] != 0; slot = next_slot(slot, key, bits)) ++probes;
    is_taken[slot] = 1;
  }
  return probes / keys;
}

// Random keys take 1.4, and those that crowd into a few first slots one or two more.
TEST(Hashing, DoubleHashingTakesFewProbesForAnyStride) {
  EXPECT_EQ(probes_for_each_key(1), 1);
  for (const uint64_t stride : strides())
    EXPECT_LT(probes_for_each_key(stride), 3.5) << "stride " << stride;
}

// The planner counts distinct indices by this. Random ones fill 403 slots.
TEST(Hashing, TheMixedHashFillsAsManySlotsForAnyStride) {
  for (const uint64_t stride : strides()) {
    std::bitset<1 << bits> seen;
    for (uint64_t k = 0; k < keys; ++k) seen[mixed_hash(k * stride) >> (64 - bits)] = true;
    EXPECT_NEAR(static_cast<double>(seen.count()), 403, 80) << "stride " << stride;
  }
}

}  // namespace
}  // namespace tessera
