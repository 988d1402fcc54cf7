#include "queue/node.hpp"

#include "ops/reduce.hpp"
#include "queue/fusion.hpp"
#include "runtime/counters.hpp"
#include "runtime/explain.hpp"

namespace tessera {

Arguments<View> values_of(const Arguments<Input>& inputs) {
  const auto value_of = [](const std::optional<Input>& input) -> std::optional<View> {
    if (!input) return std::nullopt;
    return View{input->node->value(), input->transposed};
  };
  return {value_of(inputs.A), value_of(inputs.B), value_of(inputs.mask), value_of(inputs.old)};
}

Node::Node(Matrix value) : ready_(true), value_(std::move(value)) {}

Node::Node(Operation operation, Arguments<Input> inputs)
    : ready_(false), pending_(Pending{std::move(operation), std::move(inputs)}), backlog_{1, 0} {
  pending_->inputs.for_each([&](const Input& input) {
    const Backlog earlier = input.node->backlog();
    backlog_.operations += earlier.operations;
    backlog_.bytes += input.node->is_ready() ? input.node->value().bytes() : earlier.bytes;
  });
  count(Counter::deferred);
}

Node::~Node() {
  if (!pending_ || pending_->was_fused) return;
  count(Counter::dropped);
  explain("queue: dropped the %s, as its result was never read", pending_->operation.name());
}

const Matrix& Node::value() {
  if (ready_) return value_;

  const std::lock_guard guard(lock_);
  if (ready_) return value_;

  value_ = execute(pending_->operation, values_of(pending_->inputs));
  if (pending_->was_fused) {
    note_read_after_fusing(pending_->operation, pending_->inputs.mask.has_value());
    explain("queue: that product had been fused already, so others like it will not be");
  }

  pending_.reset();
  ready_ = true;
  return value_;
}

Sum Node::reduce(const BinaryOp& add) {
  // No lock may be held while a user's operator runs.
  if (!ready_ && add.code != Opcode::user) {
    const std::lock_guard guard(lock_);

    const bool is_whole_product = pending_ && !pending_->inputs.old &&
                                  std::holds_alternative<Multiply>(pending_->operation.computation);
    if (is_whole_product && !pending_->was_fused &&
        should_fuse(pending_->operation, pending_->inputs.mask.has_value())) {
      Sum total = execute_and_reduce(pending_->operation, values_of(pending_->inputs), add);
      pending_->was_fused = true;
      return total;
    }
  }
  return tessera::reduce(value(), add);
}

}  // namespace tessera
