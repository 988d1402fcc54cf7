#include "ops/multiply/spgemm/prepared.hpp"

#include "ops/multiply/spgemm/symbolic.hpp"
#include "plan/thresholds/products.hpp"
#include "storage/assembly.hpp"
#include "storage/transpose.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

// A mask or a dense operand is not walked if it is this many times as large as the rest of the
// shared.
constexpr double oversize = 16;

Index entries_to_transpose(const View& X) {
  return X.transposed && !has_transpose(X.matrix) ? X.matrix.entries() : 0;
}

// A mask that is followed leaves the planner a form for either orientation of B.
double entries_to_transpose(const Product& product, bool follows_mask) {
  return static_cast<double>(entries_to_transpose(product.A)) +
         (follows_mask ? 0 : entries_to_transpose(product.B)) +
         (product.mask ? entries_to_transpose(*product.mask) : 0);
}

// What it takes to find the pattern of A B, if the rows of B are all alike.
double cost_of_symbolic_phase(const Product& product) {
  const double row_length = static_cast<double>(product.B.matrix.entries()) / product.B.nrows();
  return entries_to_transpose(product, false) +
         product.A.matrix.entries() * std::max(row_length, 1.0);
}

bool should_follow_mask(const Product& product) {
  if (!product.mask || product.mask_rule.complement) return false;

  const double cost =
      std::min(cost_of_symbolic_phase(product), cost_of_symbolic_phase(transposed(product)));
  return product.mask->matrix.pattern->positions() <= oversize * cost;
}

// B in a compressed layout. Of a dense one, a small A needs only a few rows.
View compressed_operand(const View& B, const View& A) {
  if (!B.matrix.pattern->is_dense()) return B;
  if (B.nrows() <= oversize * A.matrix.entries())
    return {compressed(B.matrix, Keep::yes), B.transposed};

  const Region rows{used_columns(A), IndexList::range(0, B.ncols())};
  Formula formula(B.matrix.shape());
  const Term wanted = formula.fill(B.transposed ? rows.flipped() : rows, Value::of(true));
  return {compressed(build(formula, formula.where(formula.leaf(B.matrix), wanted))), B.transposed};
}

View structure_unless_read(const View& X, bool is_read) {
  return is_read ? X : View{structure_of(X.matrix.pattern), X.transposed};
}

Product with_compressed_operands(Product product) {
  const BinaryOp& multiply = product.semiring.multiply;
  const View A = structure_unless_read(product.A, multiply.reads_x());
  const View B = structure_unless_read(product.B, multiply.reads_y());

  product.A = compressed_operand(A.flipped(), B.flipped()).flipped();
  product.B = compressed_operand(B, A);
  if (product.mask)
    product.mask = structure_unless_read(*product.mask, !product.mask_rule.structural);
  return product;
}

}  // namespace

PreparedProduct::PreparedProduct(const Product& given, bool is_built)
    : mask_rule_(given.mask_rule) {
  const Product upright = with_compressed_operands(given);
  const Product turned = transposed(upright);
  follows_mask_ = should_follow_mask(upright);

  // A result that comes out transposed has to be turned back. Its size is a guess.
  const Index result = follows_mask_
                           ? upright.mask->matrix.entries()
                           : std::min(upright.A.matrix.entries(), upright.B.matrix.entries());
  is_transposed_ = entries_to_transpose(turned, follows_mask_) + (is_built ? result : 0) <
                   entries_to_transpose(upright, follows_mask_);
  const Product& product = is_transposed_ ? turned : upright;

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
      (mask_->is_iso() || mask_->pattern->positions() <= cost_of_symbolic_phase(product))) {
    Formula formula(mask_->shape());
    mask_ = build(formula, formula.truth(formula.leaf(*mask_)));
    mask_rule_.structural = true;
  }
}

MaskedProduct PreparedProduct::part(const CompressedMatrix& A) const {
  using Places = MaskedProduct::Places;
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

void PreparedProduct::for_each_slab(FunctionRef<void(const MaskedProduct&)> visit) const {
  if (follows_mask_ || A_.entries() == 0) return visit(whole());

  const Pattern& B = *B_.matrix.pattern;
  for (const Range entries :
       cut_by_terms(*A_.pattern, B, std::max(threshold::spgemm::terms_per_slab, B.entries()))) {
    visit(part(CompressedMatrix(slice(A_, entries))));
  }
}

}  // namespace tessera
