#pragma once

#include "kernels/spmv/spmv.hpp"
#include "ops/multiply/operands/kernel_operands.hpp"
#include "ops/multiply/operands/views.hpp"

namespace tessera {

// x A at the places that a mask allows, for a vector x and a compressed matrix A. The vectors are
// matrices of one row. It is simplified by what is known of the operands.
struct VectorOperands {
  explicit VectorOperands(const Product& product);

  Semiring semiring;
  Matrix x;
  View A;  // without its values, unless they are read
  std::optional<Matrix> mask;
  MaskRule mask_rule;

  std::optional<Value> constant;  // the value of every entry of the product, if they are alike
  std::optional<FusedKind> kernel;
  const char* why_general = "forced";  // if there is neither
  const GB_Loops* loops = nullptr;     // the direct ones, if it is unfused and has any
  bool suits_kernels = false;          // A's layout and sizes do
  bool takes_first_term = false;       // the sum is the least inner index, and those ascend

  const Type* type() const { return semiring.add.z; }
  Shape shape() const { return {1, A.ncols()}; }

  // Whether an entry's first term is all that it needs, or often is.
  bool takes_one_term() const {
    return constant || takes_first_term || semiring.add.code == Opcode::any;
  }
  bool stops_early() const;

  // Whether that leaves so much of A unread that it beats a faster pass over all of it.
  bool skips_most() const;

  // Whether every entry of A gives a term; and whether the mask allows most of the places.
  bool meets_every_entry() const;
  bool allows_most() const;

  // The size of A's values in the kernel's type, if they have to be converted to that; else 0.
  size_t converted_size() const;

  // What the kernel takes for x, in any layout. It has the multiply applied if that needs no value
  // of A's entry.
  Matrix kernel_factors() const;

  // For a push or a pull of about so many terms that the kernel does not run.
  VectorOperands unfused(Index terms) const;

  // Those entries of a row that the mask allows.
  Matrix masked(const Matrix& row) const;
};

}  // namespace tessera
