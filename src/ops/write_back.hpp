#pragma once

#include <optional>

#include "algebra/binary_op.hpp"
#include "ops/mask.hpp"

namespace tessera {

// The part of C<M> = accum(C, T) that every operation shares.
struct WriteBack {
  const Type* type;  // of C
  std::optional<BinaryOp> accum;
  bool replace = false;

  bool reads_old_value(bool has_mask) const { return accum || (has_mask && !replace); }
};

struct Computed {
  Matrix T;
  bool is_masked;  // T has no entry that the mask forbids
};

// C's new value. `old` is none if C has no entries, or if its old value does not matter.
Matrix write_back(const WriteBack& how, const std::optional<Matrix>& old, const Mask& mask,
                  Computed computed);

}  // namespace tessera
