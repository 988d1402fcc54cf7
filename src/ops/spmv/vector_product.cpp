#include "ops/spmv/vector_product.hpp"

#include "ops/spmv/dense.hpp"
#include "ops/spmv/pull.hpp"
#include "ops/spmv/push.hpp"
#include "storage/transpose.hpp"
#include "ops/spmv/hop.hpp"

namespace tessera {
namespace {

bool has_terms(const VectorOperands& operands) {
  return operands.x.entries() > 0 && operands.A.matrix.entries() > 0;
}

// A symmetric pattern is its own transpose, which takes no memory.
Matrix transpose_or_mirror(const Matrix& A) {
  if (!has_transpose(A) && !is_forced(Setting::symmetry, When::never)) is_symmetric(*A.pattern);
  return transpose(A, Keep::yes);
}

DirectionPlan plan_for(const VectorOperands& operands) {
  const View& A = operands.A;
  const Matrix other = known_transpose(A.matrix);
  const Pattern* stored = A.matrix.pattern.get();
  const Pattern* turned = other.values ? other.pattern.get() : nullptr;

  return plan_direction({.x = *operands.x.pattern,
                         .A = A,
                         .rows = A.transposed ? turned : stored,
                         .columns = A.transposed ? stored : turned,
                         .mask = operands.mask ? operands.mask->pattern.get() : nullptr,
                         .complement = operands.mask_rule.complement,
                         .place_bytes = 1 + (operands.constant ? 0 : operands.type()->size),
                         .has_kernel = operands.kernel || operands.constant,
                         .stops_early = operands.stops_early()});
}

Matrix push_or_pull(const VectorOperands& operands) {
  const DirectionPlan plan = plan_for(operands);
  explain_plan(plan);

  const View& A = operands.A;
  if (plan.regret > 0) A.matrix.pattern->regret += plan.regret;

  const bool pushes = plan.direction == Direction::push;
  const Matrix lines = pushes == A.transposed ? transpose_or_mirror(A.matrix) : A.matrix;
  return pushes ? push(operands, lines, plan) : pull(operands, lines, plan);
}

}  // namespace

bool is_vector_product(const Product& product) {
  if (forced_number(Setting::form)) return false;
  if (product.A.nrows() == 1) return !product.B.matrix.pattern->is_dense();
  return product.B.ncols() == 1 && !product.A.matrix.pattern->is_dense();
}

Matrix vector_product(const Product& product) {
  if (!product.A.transposed && !product.B.transposed && !product.mask) {
    if (auto row = hop(product.semiring, product.A.matrix, product.B.matrix)) {
      explain_choice(setting_name(Setting::direction), "push", "the product is one row");
      return *std::move(row);
    }
  }

  const VectorOperands operands(product);
  if (!has_terms(operands)) return empty_matrix(operands.type(), 1, operands.A.ncols());

  const auto dense = DenseProduct::plan(operands);
  return dense ? dense->run() : push_or_pull(operands);
}

Matrix add_vector_product(const Matrix& start, const Product& product, const List<Matrix>& spare) {
  const VectorOperands operands(product);
  if (!has_terms(operands)) return start;

  if (const auto dense = DenseProduct::plan(operands)) {
    const auto has_start_values = [&](const Matrix& X) { return X.values == start.values; };
    return dense->added_to(start, std::ranges::any_of(spare, has_start_values) &&
                                      !has_start_values(operands.x) &&
                                      !has_start_values(operands.A.matrix));
  }

  Formula formula(start.shape());
  const Term T = formula.leaf(push_or_pull(operands));
  return build(formula, formula.add(operands.semiring.add, formula.leaf(start), T, start.type()),
               {}, spare);
}

}  // namespace tessera
