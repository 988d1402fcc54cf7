#include "ops/multiply/structured/filled.hpp"

#include "ops/multiply/operands/views.hpp"
#include "ops/reduce/sums.hpp"
#include "runtime/counters.hpp"

namespace tessera {
namespace {

bool is_filled(const View& X) {
  return X.matrix.is_iso() && X.matrix.pattern->is_full();
}

Product with_filled_right(const Product& product) {
  const auto& [add, multiply] = product.semiring;
  const Matrix& A = product.A.matrix;
  const Matrix& B = product.B.matrix;

  Formula formula(A.shape());
  const Term entries = formula.leaf(A);
  const Term factor = formula.fill(Region::whole(A.shape()), B.iso_value(B.type()));
  const Matrix sums = sum_lines(formula, formula.apply(multiply, entries, factor), add,
                                product.A.transposed ? Lines::columns : Lines::rows);

  const Semiring copy{builtin_op(Opcode::any, add.z->code), builtin_op(Opcode::first, add.z->code)};
  const Matrix ones = structure_of(full_pattern({1, product.B.ncols()}));
  return {copy, {sums, true}, {ones}, product.mask, product.mask_rule};
}

}  // namespace

Product as_outer_product(const Product& product) {
  count(Counter::filled_products);
  Product plain = product;
  plain.A = structure_unless_read(product.A, product.semiring.multiply.reads_x());
  plain.B = structure_unless_read(product.B, product.semiring.multiply.reads_y());

  return is_filled(plain.B) ? with_filled_right(plain)
                            : transposed(with_filled_right(transposed(plain)));
}

}  // namespace tessera
