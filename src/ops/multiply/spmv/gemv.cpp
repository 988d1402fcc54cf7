#include "ops/multiply/spmv/gemv.hpp"

#include "compiled/loops.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "ops/multiply/operands/views.hpp"
#include "ops/reduce/dense_lines.hpp"
#include "ops/reduce/sums.hpp"
#include "plan/model/choice.hpp"
#include "storage/transpose.hpp"

namespace tessera {

Matrix gemv(const Product& product) {
  explain_choice(setting_name(Setting::form), "pass",
                 "a dense operand is read once, as it is stored");
  BinaryOp add = product.semiring.add;
  BinaryOp multiply = swapped(product.semiring.multiply);
  const Matrix& A = product.B.matrix;
  const Matrix x = by_rows(product.A);
  const Lines lines = product.B.transposed ? Lines::rows : Lines::columns;

  const bool is_by_lines = has_long_dense_rows(*A.pattern) && !(A.is_iso() && A.pattern->is_full());
  const bool is_in_place = (!multiply.reads_x() || A.type() == multiply.x) &&
                           (!multiply.reads_y() || x.type() == multiply.y);
  const bool has_runs =
      lines == Lines::columns || (x.entries() == x.shape().ncols && x.entries() <= UINT32_MAX);

  const double terms = static_cast<double>(x.entries()) * static_cast<double>(product.B.ncols());
  const GB_Loops* loops = nullptr;
  if (is_by_lines && A.pattern->is_full() && is_in_place && has_runs &&
      add.z->code != TypeCode::boolean)
    loops = choose_loops({add, multiply}, [=] { return terms; });
  if (loops == nullptr) {
    multiply.compiled = compiled_loops(multiply, terms);
    add.compiled = compiled_sums(add, terms);
  }

  if (is_by_lines) {
    LineSums job{A, lines, add, {{multiply, x, loops}}, {}, product.mask_rule};
    if (product.mask) job.mask = by_rows(*product.mask);
    return sum_dense_lines(job);
  }

  Formula formula(A.shape());
  const Term factors = formula.spread(conform(x, {GxB_BITMAP | GxB_FULL}), lines);
  return allowed_by_mask(
      sum_lines(formula, formula.apply(multiply, formula.leaf(A), factors), add, lines), product);
}

}  // namespace tessera
