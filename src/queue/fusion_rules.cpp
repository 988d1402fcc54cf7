#include "queue/fusion_rules.hpp"

#include "ops/multiply/spmm/sddmm.hpp"
#include "ops/product_task.hpp"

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
  if (reader.is<Select>() && takes_product) return !transposed;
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
  return op.reads_x() && op.reads_y() && op.x == type && op.y == type && op.z == type;
}

bool can_run_fusedmm(const Task& sampled, const Task& reader) {
  const WriteBack& how = reader.operation.write_back;
  return std::min(how.shape.nrows, how.shape.ncols) > 1 &&
         can_run_fusedmm(product_of(sampled), product_of(reader));
}

}  // namespace tessera
