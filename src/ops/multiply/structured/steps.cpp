#include "ops/multiply/structured/steps.hpp"

#include "ops/multiply/operands/views.hpp"
#include "runtime/counters.hpp"
#include "storage/structure.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

Matrix at_every_place(const Matrix& row) {
  return conform(row, {GxB_BITMAP | GxB_FULL});
}

// The entries of a diagonal matrix are in the order of their columns, so the values are shared.
Matrix diagonal_as_row(const Matrix& D) {
  const Index side = D.shape().ncols;
  if (D.entries() == side) return {full_pattern({1, side}), D.values};
  return at_every_place({row_pattern(side, D.pattern->columns.copy(side)), D.values});
}

}  // namespace

Term diagonal_product(Formula& formula, const Product& product) {
  count(Counter::diagonal_products);
  const BinaryOp& multiply = product.semiring.multiply;
  const View A = structure_unless_read(product.A, multiply.reads_x());
  const View B = structure_unless_read(product.B, multiply.reads_y());

  const bool scales_rows = is_diagonal(*A.matrix.pattern);
  const Term x = scales_rows ? formula.spread(diagonal_as_row(A.matrix), Lines::columns)
                             : formula.leaf(by_rows(A, Keep::yes));
  const Term y = scales_rows ? formula.leaf(by_rows(B, Keep::yes))
                             : formula.spread(diagonal_as_row(B.matrix), Lines::rows);
  return allowed_by_mask(formula, formula.apply(multiply, x, y), product);
}

Term outer_product(Formula& formula, const Product& product) {
  count(Counter::outer_products);
  const BinaryOp& multiply = product.semiring.multiply;
  const Matrix column = by_rows(structure_unless_read(product.A, multiply.reads_x()).flipped());
  const Matrix row = by_rows(structure_unless_read(product.B, multiply.reads_y()));

  const Term x = formula.spread(at_every_place(column), Lines::columns);
  const Term y = formula.spread(at_every_place(row), Lines::rows);
  return allowed_by_mask(formula, formula.apply(multiply, x, y), product);
}

}  // namespace tessera
