#include "ops/multiply/operands/views.hpp"

#include "plan/thresholds/products.hpp"
#include "storage/transpose.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

// The columns of X that have entries, if those are few.
std::optional<IndexList> few_columns(const View& X) {
  const double most = static_cast<double>(X.ncols()) / threshold::spgemm::oversize;
  return static_cast<double>(X.matrix.entries()) < most ? std::optional(used_columns(X))
                                                        : std::nullopt;
}

View compressed_right(const Product& product) {
  const View& B = product.B;
  if (!B.matrix.pattern->is_dense()) return B;

  const auto rows = few_columns(product.A);
  const auto columns =
      product.mask && !product.mask_rule.complement ? few_columns(*product.mask) : std::nullopt;
  if (!rows && !columns) return {compressed(B.matrix, Keep::yes), B.transposed};

  const Region read{rows.value_or(IndexList::range(0, B.nrows())),
                    columns.value_or(IndexList::range(0, B.ncols()))};
  Formula formula(B.matrix.shape());
  const Term wanted = formula.fill(B.transposed ? read.flipped() : read, Value::of(true));
  return {compressed(build(formula, formula.where(formula.leaf(B.matrix), wanted))), B.transposed};
}

}  // namespace

View structure_unless_read(const View& X, bool is_read) {
  return is_read ? X : View{structure_of(X.matrix.pattern), X.transposed};
}

Product with_compressed_operands(Product product) {
  const BinaryOp& multiply = product.semiring.multiply;
  product.A = structure_unless_read(product.A, multiply.reads_x());
  product.B = structure_unless_read(product.B, multiply.reads_y());
  if (product.mask)
    product.mask = structure_unless_read(*product.mask, !product.mask_rule.structural);

  if (product.A.matrix.pattern->is_dense())
    product.A = compressed_right(transposed(product)).flipped();
  product.B = compressed_right(product);
  return product;
}

Term allowed_by_mask(Formula& formula, Term T, const Product& product) {
  if (!product.mask) return T;

  const View mask = structure_unless_read(*product.mask, !product.mask_rule.structural);
  const MaskTerm places(formula, formula.leaf(by_rows(mask, Keep::yes)), product.mask_rule);
  return places.allowed(formula, T);
}

Matrix allowed_by_mask(const Matrix& T, const Product& product) {
  if (!product.mask) return T;

  Formula formula(T.shape());
  return build(formula, allowed_by_mask(formula, formula.leaf(T), product));
}

}  // namespace tessera
