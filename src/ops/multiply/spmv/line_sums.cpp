#include "ops/multiply/spmv/line_sums.hpp"

#include "ops/reduce/dense_lines.hpp"
#include "ops/reduce/sums.hpp"
#include "plan/model/choice.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A vector or a mask with entries at under one place in this many is better followed by masked
// SpGEMM.
constexpr Index sparsest = 16;

// The same product, or its transpose, with any vector on the right.
Product with_column(const Product& product) {
  return product.B.ncols() == 1 ? product : transposed(product);
}

bool is_well_filled(const View& v) {
  return v.matrix.entries() > v.shape().places() / sparsest;
}

// A full iso matrix may have more places than could ever be passed.
bool is_read_by_lines(const Matrix& A) {
  return has_long_dense_rows(*A.pattern) && !(A.is_iso() && A.pattern->is_full());
}

}  // namespace

bool has_dense_vector(const Product& product) {
  if (product.A.nrows() != 1 && product.B.ncols() != 1) return false;
  if (product.semiring.multiply.reads_position() || forced_number(Setting::form)) return false;

  const bool has_small_mask =
      product.mask && !product.mask_rule.complement && !is_well_filled(*product.mask);
  const Product upright = with_column(product);
  return !has_small_mask && (is_well_filled(upright.B) || is_read_by_lines(upright.A.matrix));
}

View dense_vector_product(const Product& product) {
  explain_choice(setting_name(Setting::form), "pass",
                 "a dense operand is read once, as it is stored");

  const auto [semiring, A, u, mask, mask_rule] = with_column(product);
  const Lines lines = A.transposed ? Lines::columns : Lines::rows;

  if (is_read_by_lines(A.matrix)) {
    LineSums job{A.matrix, lines,    semiring.add, {{semiring.multiply, by_rows(u.flipped())}},
                 {},       mask_rule};
    if (mask) job.mask = by_rows(mask->flipped());
    return {sum_dense_lines(job), product.B.ncols() == 1};
  }

  Formula terms(A.matrix.shape());
  const Term factors = terms.spread(conform(u.matrix, {GxB_BITMAP | GxB_FULL}), lines);
  const Term products = terms.apply(semiring.multiply, terms.leaf(A.matrix), factors);
  const Matrix sums = sum_lines(terms, products, semiring.add, lines);

  Formula row(sums.shape());
  Term allowed = row.leaf(sums);
  if (mask)
    allowed = MaskTerm(row, row.leaf(by_rows(mask->flipped())), mask_rule).allowed(row, allowed);
  return {build(row, allowed), product.B.ncols() == 1};
}

}  // namespace tessera
