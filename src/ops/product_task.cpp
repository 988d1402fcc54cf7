#include "ops/product_task.hpp"

#include "ops/execute.hpp"
#include "ops/multiply/multiply.hpp"
#include "ops/multiply/spmm/sddmm.hpp"

namespace tessera {
namespace {

// The argument of an apply whose values it changes. The other, if any, is a bound scalar.
const Argument& mapped_argument(const Task& apply) {
  const Argument& A = *apply.arguments.A;
  return apply.arguments.B && !A.task && is_bound_scalar(A.matrix) ? *apply.arguments.B : A;
}

ValueMap value_map_of(const Task& apply) {
  const Computation& computation = apply.operation.computation;
  if (const auto* unary = std::get_if<Apply>(&computation)) return {unary->op};

  const BinaryOp& op = std::get<Combine>(computation).op;
  const bool is_first = &mapped_argument(apply) == &*apply.arguments.A;
  const Matrix& scalar = (is_first ? apply.arguments.B : apply.arguments.A)->matrix;
  return {ValueMap::WithScalar{is_first ? op : swapped(op), scalar.iso_value(op.z)}};
}

// FusedMM, if the queue has lent a whole chain of applies on a sampled product for the task's A.
std::optional<Matrix> product_of_chain(const Task& task) {
  List<ValueMap> maps;
  const Task* link = task.arguments.A->task.get();
  for (; link != nullptr && !link->operation.is<Multiply>();
       link = mapped_argument(*link).task.get()) {
    maps.insert(maps.begin(), value_map_of(*link));
  }

  if (link == nullptr) return std::nullopt;
  return fusedmm(product_of(*link), maps, product_of(task));
}

}  // namespace

bool is_product(const Argument& argument) {
  return argument.task && argument.task->operation.is<Multiply>();
}

Product product_of(const Task& task) {
  const Arguments<Argument>& in = task.arguments;
  Product product{std::get<Multiply>(task.operation.computation).semiring, in.A->view(),
                  in.B->view()};
  if (in.mask) product.mask = in.mask->view();
  product.mask_rule = task.operation.write_back.mask;
  return product;
}

bool is_bound_scalar(const Matrix& A) {
  return A.is_iso() && A.pattern->is_full();
}

Matrix built_product(const Task& task, Layouts allowed, const Spares& spare) {
  if (const auto T = product_of_chain(task)) return conform(*T, allowed);

  // It may have lent only the end of a chain.
  Product product = product_of(task);
  if (const auto& end = task.arguments.A->task) product.A = {execute(*end)};
  return multiply(product, allowed, spare);
}

Term product_step(Formula& formula, const Task& task) {
  if (task.arguments.A->task) return formula.leaf(built_product(task, Layouts::unconverted(), {}));
  return multiply(formula, product_of(task));
}

}  // namespace tessera
