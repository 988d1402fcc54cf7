#pragma once

// The operands of products that run along the rows of dense matrices.

#include "kernels/spmm/spmm.hpp"
#include "ops/multiply/operands/kernel_operands.hpp"
#include "ops/multiply/operands/views.hpp"

namespace tessera {

// A matrix in which each row has every entry or none, by row and with a value for each place.
class DenseRows {
 public:
  DenseRows(const View& X, const Type* type);

  const Matrix& matrix() const { return matrix_; }
  Shape shape() const { return matrix_.shape(); }
  size_t row_bytes() const { return shape().ncols * matrix_.type()->size; }
  const std::byte* data() const { return matrix_.values->at(0); }

  bool is_full() const { return present_.size() == 0; }
  bool has_row(Index row) const { return is_full() || present_[row] != 0; }

 private:
  Matrix matrix_;
  Buffer<uint8_t> present_;
};

// Those entries (i,j) of a compressed matrix for which `left` has row i and `right` row j.
Matrix with_partners(const Matrix& A, const DenseRows* left, const DenseRows& right);

// A compressed matrix that has entries, in the sparse layout with 32-bit indices. If most of its
// rows are empty they are left out, so that a dense row for each costs no more than the entries do.
class FilledRows {
 public:
  explicit FilledRows(const Matrix& A);

  const CsrMatrix& csr() const { return csr_; }

  // The row of the original that each of these is. Empty if none was left out.
  const IndexArray& names() const { return names_; }

  // The product that has `width` of these values for each row here.
  Matrix product(ValuesPtr values, Index width) const;

  // A matrix that has a row for each of these, with those back in their places.
  Matrix in_own_rows(const Matrix& X) const;

  // A matrix of one row, with one of these values for each row here that has entries.
  Matrix as_row(ValuesPtr values) const;

 private:
  Index nrows_;
  CsrMatrix csr_;
  IndexArray names_;
};

}  // namespace tessera
