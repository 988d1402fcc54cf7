#include "ops/execute.hpp"

#include "ops/lowering.hpp"
#include "ops/multiply/multiply.hpp"
#include "ops/product_task.hpp"
#include "ops/reduce/sums.hpp"
#include "ops/short_cut.hpp"

namespace tessera {
namespace {

// Whether it is w += x A by the semiring's own monoid, for a full w.
bool adds_to_full_vector(const Task& task) {
  const auto* multiply = std::get_if<Multiply>(&task.operation.computation);
  const WriteBack& how = task.operation.write_back;
  const Arguments<Argument>& in = task.arguments;
  if (multiply == nullptr || !how.accum || !in.old || (in.mask && how.replace)) return false;

  const BinaryOp& add = multiply->semiring.add;
  const bool is_monoid = !add.is_user() && add.code != Opcode::any && how.accum->code == add.code &&
                         how.accum->z == add.z && how.type == add.z;
  return is_monoid && how.shape.nrows == 1 && in.old->matrix.pattern->is_full() &&
         how.layouts.has(Layout::full);
}

}  // namespace

Matrix execute(const Task& task, const Spares& spare) {
  if (std::optional<Matrix> result = try_short_cut(task, spare)) return *std::move(result);
  if (adds_to_full_vector(task))
    return add_product(task.arguments.old->matrix, product_of(task), spare);

  // A product applies its own mask, so often there is nothing to write back.
  const WriteBack& how = task.operation.write_back;
  const auto* multiply = std::get_if<Multiply>(&task.operation.computation);
  if (multiply != nullptr && !task.arguments.old && multiply->semiring.add.z == how.type)
    return built_product(task, how.layouts, spare);

  return build_lowered(task, spare);
}

Sum sum_of(const Argument& argument, const BinaryOp& add) {
  if (is_product(argument)) {
    return sum_of_product(product_of(*argument.task), argument.task->operation.write_back.type,
                          add);
  }

  return argument.task ? sum_lowered(argument, add) : sum_entries(argument.matrix, add);
}

}  // namespace tessera
