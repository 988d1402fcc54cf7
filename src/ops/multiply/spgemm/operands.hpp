#pragma once

#include "ops/multiply/operands/arithmetic.hpp"
#include "storage/compressed.hpp"

namespace tessera {

// A B at the places in M. B may be at hand in either orientation.
struct SpgemmOperands {
  Arithmetic arithmetic;
  CompressedPattern M;
  CompressedMatrix A;
  CompressedView B;

  // M is a mask; or the pattern of A B, or a part of that, and then B is by row.
  enum class Places { mask, all_reached, some_reached };
  Places places = Places::mask;

  bool is_empty() const { return M->entries() == 0 || A.entries() == 0 || B.matrix.entries() == 0; }
};

}  // namespace tessera
