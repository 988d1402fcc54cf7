#pragma once

#include "ops/multiply/operands/product.hpp"
#include "ops/multiply/spgemm/masked.hpp"
#include "runtime/function_ref.hpp"

namespace tessera {

// A product arranged for computing: by row, compressed, with its arithmetic chosen.
//
// It runs as a masked one. Where the mask is absent, complemented or far larger than the
// product, the product's pattern is found first and serves as the mask.
class PreparedProduct {
 public:
  PreparedProduct(const Product& given, bool is_built);

  // Whether it is the transpose of the product that was given.
  bool is_transposed() const { return is_transposed_; }

  MaskedProduct whole() const { return part(A_); }

  // The same in slabs of rows, if the pattern has to be found. There is at least one.
  void for_each_slab(FunctionRef<void(const MaskedProduct&)> visit) const;

 private:
  MaskedProduct part(const CompressedMatrix& A) const;

  bool is_transposed_;
  bool follows_mask_;
  Arithmetic arithmetic_;
  CompressedMatrix A_;
  CompressedView B_;
  std::optional<Matrix> mask_;
  MaskRule mask_rule_;
};

}  // namespace tessera
