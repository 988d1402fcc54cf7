#pragma once

// The three ways of multiplying on one device. `first_row` is where A starts in its matrix.

#include "opencl/fold.hpp"
#include "opencl/mask.hpp"

namespace tessera::opencl {

// A B for a dense B, at the places that are `allowed`, or at all. The result is dense. This is
// SpMM, and with one column a pull.
Block multiply_by_dense(const Semiring& semiring, const Block& A, const Block& B,
                        const Buffer& allowed, uint32_t first_row);

// A B at some places, from the rows of B's transpose. All three are compressed.
Block multiply_at(const Semiring& semiring, const PatternPtr& places, const Block& A,
                  const Block& columns_of_B, uint32_t first_row);

// A B for compressed factors: it lists the terms, sorts them by place and adds up each run. So its
// cost follows the terms, however large B is. With one row this is a push.
class Expansion {
 public:
  Expansion(Block A, Block B);

  uint32_t terms() const { return terms_; }

  // The mask may be null.
  Block multiply(const Semiring& semiring, const Mask* mask, uint32_t first_row) const;

 private:
  Block A_;
  Block B_;
  Buffer starts_;  // of the terms of each entry of A
  uint32_t terms_;
};

}  // namespace tessera::opencl
