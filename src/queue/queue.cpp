#include "queue/queue.hpp"

#include "plan/thresholds/queue.hpp"
#include "queue/history.hpp"
#include "runtime/budget.hpp"
#include "runtime/explain.hpp"
#include "runtime/settings.hpp"
#include "runtime/topology.hpp"

namespace tessera {
namespace {

std::atomic<bool> blocking_mode = false;

// Real programs have their operators read globals, which may change after the call; and a type may
// be freed with the last object that has it.
bool involves_user(const Work& work) {
  bool found =
      work.operation.calls_user_code() || work.operation.write_back.type->code == TypeCode::user;
  work.inputs.for_each(
      [&](const Input& input) { found |= input.node->type()->code == TypeCode::user; });
  return found;
}

// An iso matrix can have more entries than memory has bytes. Work on one is either trivial or
// hopeless, and failing at once leaves the output its old value.
bool is_boundless(const Work& work) {
  const WriteBack& how = work.operation.write_back;
  const Shape written = how.region ? how.region->shape() : how.shape;

  const auto entries_of = [](const std::optional<Input>& input) -> Index {
    return input && input->node->is_ready() ? input->node->value().entries() : 0;
  };
  const auto& [A, B, mask, old] = work.inputs;

  // A bound scalar has an entry everywhere, and only those beside the other operand's are read.
  const auto* combine = std::get_if<Combine>(&work.operation.computation);
  const auto [fewer, more] = std::minmax({entries_of(A), entries_of(B)});
  const Index read = combine != nullptr && combine->coverage == Coverage::both ? fewer : more;

  const Index filled = work.operation.is<Fill>() && !mask ? written.places() : 0;
  const Index most = std::max({read, filled, entries_of(mask), entries_of(old)});
  return most > topology().memory_bytes;
}

// It reads little of a matrix, however large that is.
bool is_small_step(const Operation& operation, Index weight_of_first) {
  if (operation.write_back.shape.nrows > 1) return false;
  return operation.is<Extract>() ||
         (operation.is<Multiply>() &&
          weight_of_first < threshold::queue::smallest_deferred_frontier);
}

}  // namespace

void start_queue(bool blocking) {
  blocking_mode = blocking;
  forget_fusion_history();
}

bool is_small(const Task& task) {
  const Operation& operation = task.operation;
  const Arguments<Argument>& in = task.arguments;
  const auto weight = [](const std::optional<Argument>& X) { return X ? weight_of(X->matrix) : 0; };
  if (is_small_step(operation, in.A ? in.A->matrix.pattern->positions() : 0)) return true;

  // A product with a few rows reads only those of B that they name.
  const bool reads_rows =
      operation.is<Multiply>() && !in.A->transposed && !in.B->transposed &&
      in.A->matrix.pattern->positions() < threshold::queue::smallest_deferred_frontier &&
      !in.B->matrix.pattern->is_dense();
  Index most =
      std::max({weight(in.A), reads_rows ? 0 : weight(in.B), weight(in.mask), weight(in.old)});

  const std::optional<Region>& region = operation.write_back.region;
  if (operation.is<Kronecker>()) most = std::max(most, Shape{weight(in.A), weight(in.B)}.places());
  if (operation.is<Fill>() && region) most = std::max(most, region->shape().places());
  return most < threshold::queue::smallest_deferred;
}

bool should_defer(const Work& work) {
  if (blocking_mode || involves_user(work) || is_boundless(work) || thrift() != Thrift::none)
    return false;
  if (const auto when = forced<When>(Setting::defer)) return when == When::always;

  bool has_pending_input = false;
  work.inputs.for_each([&](const Input& input) { has_pending_input |= !input.node->is_ready(); });
  const Index first = work.inputs.A ? work.inputs.A->node->weight() : 0;
  return has_pending_input || (!is_small_step(work.operation, first) &&
                               work.weight() >= threshold::queue::smallest_deferred);
}

NodePtr defer(Work work) {
  work.inputs.for_each([](const Input& input) {
    if (input.node->depth() >= threshold::queue::most_operations) input.node->settle();
  });

  const WorkPtr shared = share<Work>(std::move(work));
  NodePtr node = Node::pending(shared);
  explain("queue: the %s waits until its result is read", shared->operation.name());
  return node;
}

}  // namespace tessera
