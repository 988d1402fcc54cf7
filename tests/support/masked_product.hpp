// A masked product whose answer is worked out once, to hold many forced variants against.

#pragma once

#include "support/random.hpp"

namespace support {

// C<M> = A B, with a structural mask and an empty C.
class MaskedProduct {
 public:
  // With a transpose, the library gets that operand stored the other way round.
  MaskedProduct(const model::Semiring& semiring, const model::Matrix& M, const model::Matrix& A,
                const model::Matrix& B, Transposes transposes = {});

  // One object is the mask and both operands, so here a transpose changes the answer.
  MaskedProduct(const model::Semiring& semiring, const model::Matrix& A,
                Transposes transposes = {});

  // Forces the settings, then expects the model's entries from the built product and their sum from
  // the fused one. For both, the counters must show the path that the settings name, and each
  // counter in `moved` must have moved.
  void expect_right(const Settings& settings, const std::vector<std::string>& moved = {}) const;

  void expect_right_for_all(const std::vector<Knob>& knobs,
                            const std::vector<std::string>& moved = {}) const;

 private:
  void expect_entries(const model::Matrix& T);
  Matrix start() const;

  model::Semiring semiring_;
  Transposes transposes_;
  Index nrows_;
  Index ncols_;

  // B_ and M_ are null if A_ has their roles too.
  Matrix A_;
  Matrix B_;
  Matrix M_;

  model::Entries entries_;
  model::Value sum_;
};

inline const Knob each_form = {"form", {"saxpy", "dot"}};
inline const Knob each_iteration = {"iteration",
                                    {"scan", "coiterate", "hybrid", "merge", "longer"}};
inline const Knob each_accumulator = {"accumulator", {"dense", "hash"}};

}  // namespace support
