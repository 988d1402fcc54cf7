#pragma once

#include "ops/multiply/spgemm/operands.hpp"
#include "plan/multiply/product.hpp"
#include "runtime/function_ref.hpp"
#include "runtime/settings.hpp"

namespace tessera {

// A product arranged for SpGEMM: by row, compressed, with its arithmetic chosen. For masked SpGEMM
// the places of the result are the mask's, and for Gustavson's method the symbolic phase finds
// them.
class PreparedSpgemm {
 public:
  PreparedSpgemm(const Product& given, Method method);

  SpgemmOperands whole() const { return part(A_); }

  // The same in slabs of rows with about so many terms, if the pattern has to be found. There is at
  // least one.
  void for_each_slab(Index terms, FunctionRef<void(const SpgemmOperands&)> visit) const;

 private:
  SpgemmOperands part(const CompressedMatrix& A) const;

  bool follows_mask_;
  Arithmetic arithmetic_;
  CompressedMatrix A_;
  CompressedView B_;
  std::optional<Matrix> mask_;
  MaskRule mask_rule_;
};

}  // namespace tessera
