#include "ops/multiply/spmv/gemv.hpp"

#include "ops/multiply/operands/views.hpp"
#include "ops/reduce/dense_lines.hpp"
#include "ops/reduce/sums.hpp"
#include "plan/model/choice.hpp"
#include "storage/transpose.hpp"

namespace tessera {

Matrix gemv(const Product& product) {
  explain_choice(setting_name(Setting::form), "pass",
                 "a dense operand is read once, as it is stored");
  const BinaryOp& add = product.semiring.add;
  const BinaryOp multiply = swapped(product.semiring.multiply);
  const Matrix& A = product.B.matrix;
  const Matrix x = by_rows(product.A);
  const Lines lines = product.B.transposed ? Lines::rows : Lines::columns;

  if (has_long_dense_rows(*A.pattern) && !(A.is_iso() && A.pattern->is_full())) {
    LineSums job{A, lines, add, {{multiply, x}}, {}, product.mask_rule};
    if (product.mask) job.mask = by_rows(*product.mask);
    return sum_dense_lines(job);
  }

  Formula terms(A.shape());
  const Term factors = terms.spread(conform(x, {GxB_BITMAP | GxB_FULL}), lines);
  return allowed_by_mask(
      sum_lines(terms, terms.apply(multiply, terms.leaf(A), factors), add, lines), product);
}

}  // namespace tessera
