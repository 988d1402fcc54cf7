#include "ops/multiply/spmv/vector_product.hpp"

#include "ops/multiply/spmv/dense.hpp"
#include "ops/multiply/spmv/pull.hpp"
#include "ops/multiply/spmv/push.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "runtime/threads.hpp"
#include "storage/transpose.hpp"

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

// A push or a pull, with the matrix in the form that it reads.
struct Walk {
  explicit Walk(const VectorOperands& operands) : plan(plan_for(operands)) {
    explain_plan(plan);

    const View& A = operands.A;
    note_loss_without_transpose(A.matrix, plan.regret);
    lines = pushes() == A.transposed ? transpose_or_mirror(A.matrix) : A.matrix;
  }

  bool pushes() const { return plan.direction == Direction::push; }

  Matrix run(const VectorOperands& operands) const {
    return pushes() ? push(operands, lines, plan) : pull(operands, lines, plan);
  }

  DirectionPlan plan;
  Matrix lines;
};

}  // namespace

Matrix vector_product(const Product& product) {
  const VectorOperands operands(product);
  if (!has_terms(operands)) return empty_matrix(operands.type(), 1, operands.A.ncols());

  const auto dense = DenseProduct::plan(operands);
  return dense ? dense->run() : Walk(operands).run(operands);
}

// They are planned in turn, as each plan depends on the forms that the earlier ones have paid for.
List<Matrix> vector_products(const List<Product>& products) {
  struct PlannedProduct {
    size_t which;
    VectorOperands operands;
    Walk walk;
  };

  List<Matrix> results(products.size());
  List<PlannedProduct> planned;
  double nanoseconds = 0;
  for (size_t k = 0; k < products.size(); ++k) {
    const VectorOperands operands(products[k]);
    if (!has_terms(operands)) {
      results[k] = empty_matrix(operands.type(), 1, operands.A.ncols());
    } else if (const auto dense = DenseProduct::plan(operands)) {
      results[k] = dense->run();
    } else {
      PlannedProduct product{k, operands, Walk(operands)};
      planned.push_back(std::move(product));
      nanoseconds += planned.back().walk.plan.nanoseconds;
    }
  }

  // Threads share a push badly, so each takes whole products, unless one would keep the rest
  // waiting.
  const int threads = threads_for(nanoseconds);
  List<PlannedProduct*> shared_out;
  for (PlannedProduct& one : planned) {
    if (one.walk.plan.nanoseconds * threads > threshold::spmv::longest_share * nanoseconds) {
      results[one.which] = one.walk.run(one.operands);
    } else {
      one.walk.plan.use_one_thread();
      shared_out.push_back(&one);
    }
  }

  std::ranges::sort(shared_out, std::greater(),
                    [](PlannedProduct* one) { return one->walk.plan.nanoseconds; });
  std::atomic<size_t> next = 0;
  run_tasks(shared_out.size(), threads, Schedule::dynamic, [&](size_t /*task*/, int /*thread*/) {
    const ScopedThreadLimit alone(1);
    const PlannedProduct& one = *shared_out[next++];
    results[one.which] = one.walk.run(one.operands);
  });
  return results;
}

Matrix add_vector_product(const Matrix& start, const Product& product, const Spares& spare) {
  const VectorOperands operands(product);
  if (!has_terms(operands)) return start;

  const bool is_operand =
      start.values == operands.x.values || start.values == operands.A.matrix.values;
  const auto own = std::ranges::find(
      spare, start.values.get(), [](const SpareValues& candidate) { return &*candidate.values; });
  const Sole<Values>* in_place = own != spare.end() && !is_operand ? &own->values : nullptr;

  const auto added = [&](const Matrix& T) {
    Formula formula(start.shape());
    const Term terms = formula.leaf(T);
    return build(formula,
                 formula.add(operands.semiring.add, formula.leaf(start), terms, start.type()), {},
                 spare);
  };

  const bool is_kernel_type = kernel_type(start.type()) == start.type();
  if (const auto dense = DenseProduct::plan(operands))
    return is_kernel_type ? dense->added_to(start, in_place) : added(dense->run());

  const Walk walk(operands);
  if (is_kernel_type && walk.pushes() && pushes_onto(operands, walk.lines)) {
    const Sole<Values> sums =
        in_place != nullptr ? *in_place
                            : Sole(start.is_iso() ? expanded_values(start) : copy_of_values(start));
    push_onto(operands, walk.lines, walk.plan, sums.write());
    count(Counter::overwrites, in_place != nullptr);
    return {start.pattern, sums.shared()};
  }
  return added(walk.run(operands));
}

}  // namespace tessera
