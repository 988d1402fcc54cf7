#pragma once

#include "kernels/block/vector_terms.hpp"
#include "ops/multiply/spmv/operands.hpp"
#include "storage/block_reader.hpp"

namespace tessera {

// A block of terms x(k) A(k,j), for the path that is right for every operator and cast. One for
// each thread.
class TermBlock : public VectorTerms {
 public:
  // `values` are A's, in the order in which it is walked.
  TermBlock(const VectorOperands& operands, const Values& values);

  // Leaves only the terms at places that the mask allows.
  void apply_mask();

  // The terms' values. They last until the next call.
  const void* multiply();

 private:
  void find_in_mask(uint8_t* found);

  const VectorOperands& operands_;
  BlockReader x_;
  BlockReader a_;
  std::optional<BlockReader> mask_;  // if its values matter
  Block terms_;
};

}  // namespace tessera
