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
  arithmetic_ = choose_arithmetic(product.semiring, product.A, product.B.matrix);
  const BinaryOp& multiply = arithmetic_.semiring.multiply;

  A_ = CompressedMatrix(by_rows(structure_unless_read(product.A, multiply.reads_x()), Keep::yes));
  View B = structure_unless_read(product.B, multiply.reads_y());
  if (!follows_mask_) B = {by_rows(B, Keep::yes)};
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

  if (!follows_mask_ && !mask_)
    return {arithmetic_, symbolic_phase(A, B, {}, value_bytes), A, B_, Places::all_reached};
  if (!follows_mask_ && mask_rule_.structural) {
    return {arithmetic_, symbolic_phase(A, B, {mask_->pattern, mask_rule_.complement}, value_bytes),
            A, B_, Places::some_reached};
  }

  Formula formula(shape);
  Term places = follows_mask_ ? formula.fill(Region::whole(shape), Value::of(true))
                              : formula.leaf(structure_of(symbolic_phase(A, B)));
  places = MaskTerm(formula, formula.leaf(*mask_), mask_rule_).allowed(formula, places);
  return {arithmetic_, CompressedPattern(build(formula, places).pattern, Keep::yes), A, B_,
          follows_mask_ ? Places::mask : Places::some_reached};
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
