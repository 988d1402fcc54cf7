// One product with a dense operand, run in many forced ways against the model.

#pragma once

#include "support/scenario.hpp"

namespace support {

// C<mask> = A B for an empty C. An operand with most of its entries is stored as bitmap or full.
class DenseProduct {
 public:
  DenseProduct(const model::Semiring& semiring, const model::Matrix& A, const model::Matrix& B,
               const std::optional<model::Matrix>& mask = {}, Transposes transposes = {});

  // Under each combination of the settings. Each time, the counter must go up by one. A sum's zero
  // must have the right sign.
  void expect_right_for_all(const std::vector<Knob>& knobs, const char* counted) const;

 private:
  model::Semiring semiring_;
  model::Matrix expected_;
  Transposes transposes_;

  Matrix A_;
  Matrix B_;
  Matrix M_;
};

// The same pattern with value(i, j) at each entry.
template <class Source>
model::Matrix revalued(const model::Matrix& A, const Source& value) {
  model::Matrix result(A.type(), A.nrows(), A.ncols());
  for (const auto& [i, j, old] : A.entries()) result.set(i, j, number(A.type(), value(i, j)));
  return result;
}

// Without the entries of every row whose number is a multiple of `step`.
model::Matrix without_rows(const model::Matrix& A, Index step);

inline const Knob each_block_mode = {"blocks", {"ddb_mm", "ddb_hyb"}};
inline const Knob each_order = {"order", {"a", "c"}};

}  // namespace support
