// What all operations share: an output with old entries, a mask, an accumulator and a descriptor.

#pragma once

#include "support/random.hpp"

namespace support {

// The transpose of A if `transposed`: what to hand to a call so that it works on A.
model::Matrix stored_form(const model::Matrix& A, bool transposed);

// Reduces C to a scalar, or along its rows or its columns, and compares that with the model.
testing::AssertionResult reduces_right(Random& random, const Matrix& C,
                                       const model::Matrix& expected, const model::BinaryOp& add);

// A random C<M> accum= T for a given T, in the library and in the model. If `Object` is Vector,
// T has one column.
template <class Object>
class Scenario {
 public:
  Scenario(Random& random, const model::Matrix& T, Index stride = 1, Transposes transposes = {});

  // Whether C is as the model has it, once the test has made the call.
  testing::AssertionResult output_is_right() const;

  Object C;
  Object M;
  GrB_BinaryOp accum = nullptr;
  GrB_Descriptor desc = nullptr;

 private:
  model::Matrix expected_;
  Index stride_;
  std::string description_;
};

extern template class Scenario<Matrix>;
extern template class Scenario<Vector>;

}  // namespace support
