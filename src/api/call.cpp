#include "api/call.hpp"

#include "object/submit.hpp"
#include "runtime/counters.hpp"
#include "runtime/threads.hpp"

namespace tessera {

std::optional<BinaryOp> checked_accum(GrB_BinaryOp accum) {
  if (accum == nullptr) return std::nullopt;

  const BinaryOp& op = checked(accum, "the accumulator").op;
  if (op.reads_position())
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

const BinaryOp& operator_of(GrB_BinaryOp op, Coverage /*coverage*/) {
  return checked(op, "the operator").op;
}

const BinaryOp& operator_of(GrB_Monoid monoid, Coverage /*coverage*/) {
  return checked(monoid, "the monoid").op;
}

const BinaryOp& operator_of(GrB_Semiring semiring, Coverage coverage) {
  const Semiring& parts = checked(semiring, "the semiring").semiring;
  return coverage == Coverage::either ? parts.add : parts.multiply;
}

Call::Call(Collection& output, GrB_BinaryOp accum, GrB_Descriptor descriptor)
    : output_(output), accum_(checked_accum(accum)), descriptor_(descriptor_of(descriptor)) {}

void Call::check(const Result& result) const {
  check_output_type(output_.type(), accum_, result.type);
  if (mask_ && !descriptor_.structural)
    check_cast(mask_->type(), type_of<bool>(), "the mask", "a mask's values");

  const Shape shape = result.transposed ? result.shape.flipped() : result.shape;
  if (shape != output_.shape()) fail_on_shapes("the output", output_.shape(), "the result", shape);
  if (mask_ && mask_->shape() != shape)
    fail_on_shapes("the output", shape, "the mask", mask_->shape());
}

WriteBack Call::write_back() const {
  const auto as_stored = [&](const std::optional<Region>& part) {
    return part && output_.by_column() ? std::optional(part->flipped()) : part;
  };

  return {.type = output_.type(),
          .shape = output_.stored_shape(),
          .layouts = output_.layouts(),
          .accum = accum_,
          .mask = {descriptor_.structural, descriptor_.complement},
          .replace = descriptor_.replace,
          .region = as_stored(region),
          .scope = as_stored(scope)};
}

// A mask that is the same at every place is no mask, or the complement of none.
void Call::drop_uniform_mask() {
  if (!mask_) return;

  if (mask_->object.is_known_empty()) {
    descriptor_.complement = !descriptor_.complement;
    mask_.reset();
  } else if (const Matrix* mask = descriptor_.structural ? mask_->object.settled() : nullptr) {
    if (mask->pattern->is_full()) mask_.reset();
  }
}

bool Call::takes_single_writes() const {
  return !mask_ && !descriptor_.complement && may_bypass_queue();
}

void Call::write(Index i, Index j, const std::optional<Value>& value) {
  const Type* type = output_.type();
  check_output_type(type, accum_, value ? value->type() : type);

  if (!accum_) {
    output_.set(i, j, value ? value->as(type).data() : nullptr);
  } else if (value) {
    output_.accumulate(i, j, *value, *accum_);
  }
  count(Counter::patches);
}

void Call::submit(Computation computation, const Result& result, const Operand* A,
                  const Operand* B) {
#if TESSERA_ABI < 8
  std::optional<ScopedThreadLimit> limit;
  if (descriptor_.threads > 0) limit.emplace(descriptor_.threads);
#endif

  check(result);
  drop_uniform_mask();

  // The complement of no mask allows nothing, so all that is left is for `replace` to clear.
  if (!mask_ && descriptor_.complement) {
    if (!descriptor_.replace) return;
    if (!scope) return output_.replace({});

    const WriteBack how = write_back();
    const WriteBack clear{
        .type = how.type, .shape = how.shape, .layouts = how.layouts, .region = how.scope};
    return tessera::submit(output_, {Fill{}, clear}, {});
  }

  const bool flipped = result.transposed != output_.by_column();
  if (flipped && transpose_computation(computation)) std::swap(A, B);

  const auto source = [](const Operand* X, bool flip) -> std::optional<Source> {
    if (X == nullptr) return std::nullopt;
    return Source{&X->object, (X->transposed != X->object.by_column()) != flip};
  };
  const Arguments<Source> sources{source(A, flipped), source(B, flipped),
                                  source(mask_ ? &*mask_ : nullptr, output_.by_column()),
                                  std::nullopt};

  tessera::submit(output_, {std::move(computation), write_back()}, sources);
}

}  // namespace tessera
