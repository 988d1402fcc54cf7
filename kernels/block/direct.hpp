#pragma once

// Semirings that gain nothing from blocks of values: a user's function has to be called for each
// term anyway, and large values are best not copied. Their loops read the factors where they are.

#include "algebra/binary_op.hpp"
#include "kernels/block/direct_types.h"

namespace tessera {

// These call the two operators for each term.
const GB_Loops& calling_loops();

// Whether they can: each operator must have a function for one pair of values.
bool is_callable(const Semiring& semiring);

// For complex plus-times, and for the sums of bools that can stop early. Null for all others.
const GB_Loops* inlined_loops(const Semiring& semiring);

// The semiring whose terms are the values x, for sums alone.
inline Semiring summing(const BinaryOp& add) {
  return {add, {Opcode::first, add.z, add.z, add.z}};
}

// A semiring's operators as its loops take them. One for each thread.
class DirectTerms : public GB_Terms {
 public:
  // Until they are set, the factors are fit only for an operand that is not read.
  explicit DirectTerms(const Semiring& semiring);

 private:
  Bytes room_;
};

inline GB_Factors factors_at(const void* values, size_t step) {
  return {static_cast<const char*>(values), step};
}

inline GB_Block block_of(void* z, const void* x, const void* y, size_t n, const uint8_t* present) {
  return {n,
          static_cast<char*>(z),
          static_cast<const char*>(x),
          static_cast<const char*>(y),
          present,
          nullptr,
          nullptr,
          false};
}

// Applies an operator by its compiled loop, if it has one.
inline bool try_compiled(const GB_Loops* compiled, const GB_Block& block) {
  if (compiled == nullptr || compiled->map == nullptr) return false;

  compiled->map(&block);
  return true;
}

// 0, 1, 2 and so on, for a block of factors that lie in the order of their terms.
template <class Ix>
inline constexpr auto ascending = [] {
  std::array<Ix, block_size> list{};
  for (size_t k = 0; k < block_size; ++k) list[k] = static_cast<Ix>(k);
  return list;
}();

}  // namespace tessera
