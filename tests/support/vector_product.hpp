// One product of a matrix with a vector, run in many forced ways against the model.

#pragma once

#include "support/scenario.hpp"

namespace support {

// w<mask> accum= A u, for the vector w that `old` is.
class VectorProduct {
 public:
  VectorProduct(const model::Semiring& semiring, const model::Matrix& A, const model::Matrix& u,
                const model::Write& how = {}, const std::optional<model::Matrix>& old = {},
                Index stride = 1);

  // With A held by row and by column, under each combination of the settings. Each time, the
  // counter must go up by one.
  void expect_right_for_all(const std::vector<Knob>& knobs, const char* counted) const;

 private:
  model::Semiring semiring_;
  model::Write how_;
  model::Matrix old_;
  model::Matrix expected_;
  Index stride_;

  Matrix by_row_;
  Matrix by_column_;
  Vector u_;
  Vector mask_;
};

}  // namespace support
