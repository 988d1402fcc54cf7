#include "api/call.hpp"

#include "queue/queue.hpp"

namespace tessera {

std::optional<BinaryOp> checked_accum(GrB_BinaryOp accum) {
  if (accum == nullptr) return std::nullopt;

  const BinaryOp& op = checked(accum, "the accumulator").op;
  if (op.is_positional())
    fail(GrB_DOMAIN_MISMATCH, "the accumulator cannot be a positional operator");
  return op;
}

void check_output_type(const Type* output, const std::optional<BinaryOp>& accum,
                       const Type* result) {
  check_cast(result, output, "the result", "the output");
  if (!accum) return;

  check_cast(output, accum->x, "the output", "the accumulator's first operand");
  check_cast(result, accum->y, "the result", "the accumulator's second operand");
  check_cast(accum->z, output, "the accumulator's result", "the output");
}

void check_operands(const BinaryOp& op, const Operand& A, const Operand& B) {
  if (op.reads_x()) check_cast(A.type(), op.x, A.name, "the operator's first operand");
  if (op.reads_y()) check_cast(B.type(), op.y, B.name, "the operator's second operand");
}

void fail_on_shapes(const char* first, Shape first_shape, const char* second, Shape second_shape) {
  fail(GrB_DIMENSION_MISMATCH,
       "Dimensions not compatible: after any transpose, %s is %" PRIu64 "x%" PRIu64
       " and %s is %" PRIu64 "x%" PRIu64,
       first, first_shape.nrows, first_shape.ncols, second, second_shape.nrows, second_shape.ncols);
}

Call::Call(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Descriptor descriptor)
    : output_(collection_of(C, "the output")),
      accum_(checked_accum(accum)),
      descriptor_(descriptor_of(descriptor)) {
  if (M != nullptr) mask_.emplace(M, "the mask", false);
}

void Call::check(const Result& result) const {
  check_output_type(output_.type(), accum_, result.type);
  if (mask_ && !descriptor_.structural)
    check_cast(mask_->type(), type_of<bool>(), "the mask", "a mask's values");

  const Shape shape = result.transposed ? result.shape.flipped() : result.shape;
  if (shape != output_.shape()) fail_on_shapes("the output", output_.shape(), "the result", shape);
  if (mask_ && mask_->shape() != shape)
    fail_on_shapes("the output", shape, "the mask", mask_->shape());
}

void Call::submit(Computation computation, const Result& result, const Operand& A,
                  const Operand* B) {
  check(result);

  // The complement of no mask allows nothing.
  if (!mask_ && descriptor_.complement) {
    if (descriptor_.replace) output_.replace({});
    return;
  }

  Operation operation{std::move(computation),
                      {output_.type(), accum_, descriptor_.replace},
                      descriptor_.structural,
                      descriptor_.complement};

  const bool flipped = result.transposed != output_.by_column();
  const auto input = [](const Operand& X, bool flip) {
    return Input{X.object.snapshot(), (X.transposed != X.object.by_column()) != flip};
  };

  Arguments<Input> inputs;
  inputs.A = input(A, flipped);
  if (B != nullptr) inputs.B = input(*B, flipped);
  if (flipped && transpose_operation(operation)) std::swap(inputs.A, inputs.B);

  if (mask_) inputs.mask = input(*mask_, output_.by_column());
  if (operation.write_back.reads_old_value(mask_.has_value()) && !output_.is_known_empty()) {
    inputs.old = Input{output_.snapshot()};
  }

  output_.replace(tessera::submit(std::move(operation), std::move(inputs)));
}

}  // namespace tessera
