#include "ops/multiply/operands/kernel_operands.hpp"

#include "storage/layouts.hpp"

namespace tessera {

CsrMatrix::CsrMatrix(const Matrix& A) : matrix_(in_layout(A, Layout::sparse)) {
  matrix_.pattern = native(matrix_.pattern);
}

CsrRows CsrMatrix::for_spmv() const {
  return {pattern().offsets.as<uint32_t>(), pattern().columns.as<uint32_t>(),
          matrix_.is_iso() ? nullptr : matrix_.values->at(0)};
}

SparseRows CsrMatrix::for_spmm() const {
  return {pattern().offsets.as<uint32_t>(), pattern().columns.as<uint32_t>(), matrix_.values->at(0),
          matrix_.is_iso() ? 0U : 1U};
}

DenseVector::DenseVector(const Matrix& x)
    : matrix_(expanded(conform(x, {GxB_BITMAP | GxB_FULL}))) {}

std::optional<BitmapVector> DenseVector::bitmap() const {
  if (matrix_.pattern->is_full()) return std::nullopt;
  return BitmapVector{matrix_.pattern->flags.data(), matrix_.values->at(0)};
}

FrontierVector::FrontierVector(const Matrix& x) : matrix_(expanded(x)) {
  if (!x.pattern->is_dense()) matrix_.pattern = native(x.pattern);
}

Frontier FrontierVector::view() const {
  const Pattern& pattern = *matrix_.pattern;
  return {pattern.positions(), pattern.is_dense() ? nullptr : pattern.columns.as<uint32_t>(),
          pattern.flags.data(), matrix_.values->at(0)};
}

}  // namespace tessera
