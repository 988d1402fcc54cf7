#pragma once

#include "kernels/block/vector_terms.hpp"
#include "ops/multiply/operands/term_adder.hpp"
#include "ops/multiply/spmv/operands.hpp"

namespace tessera {

// A block of terms x(k) A(k,j), for the path that is right for every operator and cast. One for
// each thread.
class TermBlock : public VectorTerms {
 public:
  // `values` are A's, in the order in which it is walked.
  TermBlock(const VectorOperands& operands, const Values& values);

  // Leaves only the terms at places that the mask allows.
  void apply_mask();

  // Adds each to the sum in its slot. One that is not yet present starts there.
  void add_to(void* sums, uint8_t* present, const Index* slots);

 private:
  void find_in_mask(uint8_t* found);

  const VectorOperands& operands_;
  std::optional<TermAdder> adder_;   // unless the product is constant
  std::optional<BlockReader> mask_;  // if its values matter
};

}  // namespace tessera
