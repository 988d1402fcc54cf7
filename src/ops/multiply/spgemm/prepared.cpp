#include "ops/multiply/spgemm/prepared.hpp"

#include "ops/multiply/operands/views.hpp"
#include "ops/multiply/spgemm/symbolic.hpp"
#include "plan/multiply/facts.hpp"
#include "storage/assembly.hpp"
#include "storage/transpose.hpp"

namespace tessera {

PreparedSpgemm::PreparedSpgemm(const Product& given, Method method)
    : follows_mask_(method == Method::masked), mask_rule_(given.mask_rule) {
  const Product product = with_compressed_operands(given);
  const BinaryOp multiply =
      simplified(product.semiring.multiply, product.A.matrix, product.B.matrix);

  Matrix A = by_rows(structure_unless_read(product.A, multiply.reads_x()), Keep::yes);
  View B = structure_unless_read(product.B, multiply.reads_y());
  if (!follows_mask_) B = {by_rows(B, Keep::yes)};

  // Under a mask, each entry has at most the terms of a row of A.
  const auto terms = [&] {
    const double all = ProductFacts(product).terms();
    if (!follows_mask_) return all;

    const Index row = A.entries() / std::max<Index>(std::min(A.pattern->lines(), A.entries()), 1);
    return std::min(all,
                    static_cast<double>(product.mask->matrix.entries()) * static_cast<double>(row));
  };
  arithmetic_ = choose_arithmetic({product.semiring.add, multiply}, A, B.matrix, terms);
  A_ = CompressedMatrix(A);
  B_ = {CompressedMatrix(B.matrix), B.transposed};
  if (!product.mask) return;
  mask_ = by_rows(*product.mask, Keep::yes);

  // The places that a structural mask forbids are dropped as they are found.
  if (!follows_mask_ && !mask_rule_.structural &&
      (mask_->is_iso() ||
       static_cast<double>(mask_->pattern->positions()) <= ProductFacts(product).terms())) {
    Formula formula(mask_->shape());
    mask_ = build(formula, formula.truth(formula.leaf(*mask_)));
    mask_rule_.structural = true;
  }
}

SpgemmOperands PreparedSpgemm::part(const CompressedMatrix& A) const {
  using Places = SpgemmOperands::Places;
  const Shape shape{A.pattern->nrows, View(B_).ncols()};
  const CompressedMatrix& B = B_.matrix;
  const size_t value_bytes =
      arithmetic_.path == Arithmetic::Path::constant ? 0 : arithmetic_.type()->size;

  const auto at = [&](CompressedPattern M, Places places) {
    return SpgemmOperands{arithmetic_, std::move(M), A, B_, places};
  };
  if (!follows_mask_ && !mask_)
    return at(symbolic_phase(A, B, {}, value_bytes), Places::all_reached);
  if (!follows_mask_ && mask_rule_.structural) {
    return at(symbolic_phase(A, B, {mask_->pattern, mask_rule_.complement}, value_bytes),
              Places::some_reached);
  }

  Formula formula(shape);
  Term places = follows_mask_ ? formula.fill(Region::whole(shape), Value::of(true))
                              : formula.leaf(structure_of(symbolic_phase(A, B)));
  places = MaskTerm(formula, formula.leaf(*mask_), mask_rule_).allowed(formula, places);
  return at(CompressedPattern(build(formula, places).pattern, Keep::yes),
            follows_mask_ ? Places::mask : Places::some_reached);
}

void PreparedSpgemm::for_each_slab(Index terms,
                                   FunctionRef<void(const SpgemmOperands&)> visit) const {
  const Pattern& B = *B_.matrix.pattern;
  if (follows_mask_ || B.entries() == 0 || Shape{A_.entries(), B.longest_row()}.places() <= terms)
    return visit(whole());

  for (const Range entries : cut_by_terms(*A_.pattern, B, std::max(terms, B.entries()))) {
    visit(part(CompressedMatrix(slice(A_, entries))));
  }
}

}  // namespace tessera
