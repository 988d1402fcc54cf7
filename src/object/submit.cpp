#include "object/submit.hpp"

#include <span>

#include "device/module.hpp"
#include "object/patch.hpp"
#include "plan/thresholds/object.hpp"
#include "queue/dispatch.hpp"
#include "queue/queue.hpp"

namespace tessera {
namespace {

// A result may share its inputs' arrays, unless they are borrowed, as the client may free those at
// any time, or are in another arena than its own. store() then copies them.
bool is_unshareable(const Matrix& A) {
  return A.is_borrowed() || A.is_outside(Arena::first);
}

bool needs_storing(const Collection& output, const Work& work) {
  bool found = output.arena() != Arena::first;
  work.inputs.for_each([&](const Input& input) {
    found |= input.node->is_ready() && is_unshareable(input.node->value());
  });
  return found;
}

bool is_output(const Source& X, const Collection& output) {
  return X.object == &output && !X.transposed;
}

// C = op(C, B) adds a batch to C if B is small, and then only B need be read.
void accumulate_if_small(Collection& output, Operation& operation, Arguments<Source>& sources) {
  const auto* combine = std::get_if<Combine>(&operation.computation);
  WriteBack& how = operation.write_back;
  if (combine == nullptr || combine->coverage != Coverage::either || combine->stand_ins ||
      how.accum || sources.mask)
    return;

  const bool is_first = is_output(*sources.A, output);
  if (is_first == is_output(*sources.B, output)) return;

  const BinaryOp op = is_first ? combine->op : swapped(combine->op);
  const Source batch = is_first ? *sources.B : *sources.A;
  if (op.reads_position() || !op.is_closed_on(how.type) ||
      batch.object->weight() >= output.largest_batch())
    return;

  how.accum = op;
  sources = {batch, {}, {}, {}};
  operation.computation.emplace<Copy>();
}

// C<!M, replace> = C only takes entries away, and if M is small, then only that need be read.
void remove_if_small(Collection& output, Operation& operation, Arguments<Source>& sources) {
  WriteBack& how = operation.write_back;
  if (!operation.is<Copy>() || !sources.mask || !how.mask.complement || !how.replace || how.accum ||
      how.region || how.scope || !is_output(*sources.A, output) ||
      sources.mask->object->weight() >= output.weight() / threshold::object::small_part)
    return;

  how.mask.complement = false;
  how.replace = false;
  sources.A.reset();
  operation.computation.emplace<Fill>();
}

// Work that is too small to wait and whose inputs are at hand needs no nodes. Nor does it count its
// references to the inputs, which other threads may be reading too.
bool try_directly(Collection& output, const Operation& operation, const Arguments<Source>& sources,
                  bool reads_old) {
  if (!may_bypass_queue()) return false;
  if (reads_old && output.weight() >= threshold::patch::smallest_patched) return false;

  Task task{operation, {}};
  std::array<const Matrix*, 4> inputs{};
  size_t count = 0;
  bool may_copy = output.arena() != Arena::first;
  const auto borrow = [&](const std::optional<Source>& X, std::optional<Argument>& argument) {
    const Matrix* A = X ? X->object->settled() : nullptr;
    if (A == nullptr) return !X;

    inputs[count++] = A;
    may_copy |= is_unshareable(*A);
    argument.emplace().matrix = {uncounted(A->pattern), uncounted(A->values)};
    argument->transposed = X->transposed;
    return true;
  };

  Arguments<Argument>& in = task.arguments;
  if (!borrow(sources.A, in.A) || !borrow(sources.B, in.B) || !borrow(sources.mask, in.mask))
    return false;
  if (reads_old && !borrow(Source{&output, false}, in.old)) return false;
  if (!is_small(task)) return false;

  // A loop that fills the same object again and again needs no new values.
  Spares spare;
  if (const Matrix* old = output.has_own_node() ? &output.node()->value() : nullptr;
      old != nullptr && !old->is_iso() && !is_unshareable(*old) && !may_copy) {
    if (auto values = Sole<Values>::claim(old->values))
      spare.push_back({*std::move(values), old->pattern->positions()});
  }

  Matrix result = execute(task, spare);
  for (const Matrix* input : std::span(inputs.data(), count)) {
    if (result.pattern == input->pattern) result.pattern = input->pattern;
    if (result.values == input->values) result.values = input->values;
  }
  output.store(std::move(result));
  return true;
}

void enqueue(Collection& output, Work work, bool reads_old) {
  if (reads_old) {
    if (!belongs_on_device(work, output.node()) && try_to_patch(output, work)) return;
    work.inputs.old = Input{output.snapshot()};
  }

  if (needs_storing(output, work)) return output.store(run(work, Afterwards::kept));
  if (should_defer(work)) return output.replace(defer(std::move(work)));

  // The node is made first, as nothing may fail once the old value has been overwritten.
  NodePtr result = share<Node>(Matrix{});
  Outcome outcome =
      with_needed_inputs([&] { return dispatch(work, Afterwards::released, output.node()); });

  make_way_for(outcome.growth);
  result->set_outcome(std::move(outcome));
  output.replace(std::move(result));
}

// Whether a value that the operation reads counts as one for each entry.
bool reads_hidden_iso(const Operation& operation, const Arguments<Source>& sources) {
  return (sources.A && sources.A->object->hides_iso() && operation.reads_values_of_a()) ||
         (sources.B && sources.B->object->hides_iso() && operation.reads_values_of_b());
}

}  // namespace

bool may_bypass_queue() {
  return !forced_number(Setting::defer) && !forced_number(Setting::patch) && !device::is_on();
}

void submit(Collection& output, Operation&& operation, Arguments<Source> sources) {
  accumulate_if_small(output, operation, sources);
  remove_if_small(output, operation, sources);
  if (sources.A && operation.calls_user_code())
    operation.take_compiled_loops(static_cast<double>(sources.A->object->weight()));

  const bool reads_old =
      operation.write_back.reads_old_value(sources.mask.has_value()) && !output.is_known_empty();
  const bool hides_iso = reads_hidden_iso(operation, sources) || (reads_old && output.hides_iso());
  if (hides_iso) operation.call_for_each_entry();

  if (!try_directly(output, operation, sources, reads_old)) {
    Work work{std::move(operation), {}};
    work.inputs = capture(work.operation, sources);
    enqueue(output, std::move(work), reads_old);
  }
  output.hide_iso(hides_iso);
}

}  // namespace tessera
