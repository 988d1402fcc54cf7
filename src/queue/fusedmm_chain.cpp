#include "queue/fusedmm_chain.hpp"

#include "ops/product_task.hpp"

namespace tessera {
namespace {

bool has_bound_scalar(const Input& input) {
  return input.node->is_ready() && is_bound_scalar(input.node->value());
}

// Null if the apply has two inputs, and neither is a scalar.
const Input* mapped_input(const Work& apply) {
  const Arguments<Input>& in = apply.inputs;
  if (in.B && has_bound_scalar(*in.A)) return &*in.B;
  return !in.B || has_bound_scalar(*in.B) ? &*in.A : nullptr;
}

std::optional<Argument> built(const std::optional<Input>& input) {
  if (!input) return std::nullopt;
  return Argument{input->node->value(), nullptr, input->transposed};
}

}  // namespace

FusedmmChain fusedmm_chain(const Work& reader) {
  const auto* multiply = std::get_if<Multiply>(&reader.operation.computation);
  if (multiply == nullptr) return {};

  const Type* type = multiply->semiring.add.z;
  List<const void*> chain;
  WorkPtr work;

  for (const Input* input = &*reader.inputs.A; input != nullptr; input = mapped_input(*work)) {
    if (input->transposed) break;

    // The input lives in the work that is let go here.
    const NodePtr node = input->node;
    work = node->work();
    if (!work) break;

    chain.push_back(node.get());
    if (is_value_map(work->as_producer(), type)) continue;

    const Arguments<Input>& in = work->inputs;
    if (!work->operation.is<Multiply>() || !in.mask || in.old ||
        work->operation.write_back.type != type)
      break;

    for (const auto* other : {&in.A, &in.B, &in.mask, &reader.inputs.B}) {
      if (!(*other)->node->is_settled()) return {.needed = (*other)->node};
    }

    const Task sampled{work->operation, {built(in.A), built(in.B), built(in.mask), {}}};
    const Task product{reader.operation, {Argument{}, built(reader.inputs.B), {}, {}}};
    return can_run_fusedmm(sampled, product) ? FusedmmChain{std::move(chain)} : FusedmmChain{};
  }
  return {};
}

}  // namespace tessera
