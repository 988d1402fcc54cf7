#include "queue/fusion_rules.hpp"

#include "algebra/semirings.hpp"
#include "ops/product_task.hpp"
#include "plan/multiply/multiply_plan.hpp"

namespace tessera {
namespace {

// A product that is a vector is small beside its operands, so there is nothing to save on it.
bool is_whole_product(const Producer& producer) {
  const Shape shape = producer.operation.write_back.shape;
  return producer.operation.is<Multiply>() && !producer.reads_old_value &&
         std::min(shape.nrows, shape.ncols) > 1;
}

}  // namespace

bool can_fuse_as_input(const Producer& producer, const Operation& reader, bool transposed) {
  const bool takes_product = is_whole_product(producer) && !reader.calls_user_code();

  // A masked product is no larger than its mask, so summing its lines piecemeal would save little.
  if (reader.is<Reduce>())
    return producer.operation.is_elementwise() || (takes_product && !producer.is_masked);
  const bool takes_kronecker = producer.operation.is<Kronecker>() && !producer.is_masked &&
                               !producer.reads_old_value && !reader.calls_user_code();
  if (reader.is<Select>() && (takes_product || takes_kronecker)) return !transposed;
  return can_fuse_as_other(producer, reader, transposed);
}

bool can_fuse_as_other(const Producer& producer, const Operation& reader, bool transposed) {
  return producer.operation.is_elementwise() && reader.is_elementwise() && !transposed;
}

bool can_fuse_with_sum(const Producer& producer) {
  return producer.operation.is_elementwise() || is_whole_product(producer);
}

bool is_value_map(const Producer& producer, const Type* type) {
  const Operation& operation = producer.operation;
  if (producer.is_masked || producer.reads_old_value || operation.write_back.type != type)
    return false;

  if (const auto* apply = std::get_if<Apply>(&operation.computation))
    return apply->op.reads_x() && apply->op.x == type && apply->op.z == type;

  const auto* combine = std::get_if<Combine>(&operation.computation);
  if (combine == nullptr || combine->coverage != Coverage::both) return false;

  const BinaryOp& op = combine->op;
  return op.reads_x() && op.reads_y() && op.is_closed_on(type);
}

bool can_run_fusedmm(const Task& sampled, const Task& reader) {
  const auto runs_as = [](const Product& product, Method method) {
    const MultiplyPlan plan = plan_multiply(product, Consumer::stored, Explain::no);
    return plan.method == method && !plan.is_turned;
  };

  const Product first = product_of(sampled);
  Product second = product_of(reader);
  if (!registered(second.semiring).has_tiles || first.semiring.add.z != second.semiring.add.z)
    return false;

  // The samples will have the places of the mask, at most.
  second.A = *first.mask;
  return runs_as(first, Method::sddmm) && runs_as(second, Method::spmm);
}

}  // namespace tessera
