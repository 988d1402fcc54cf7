#include "object/submit.hpp"

#include "object/patch.hpp"
#include "ops/multiply/spmv/hop.hpp"
#include "queue/dispatch.hpp"
#include "queue/queue.hpp"
#include "runtime/counters.hpp"
#include "runtime/explain.hpp"
#include "runtime/settings.hpp"

namespace tessera {
namespace {

// The client may free such an array as soon as it has freed the object.
bool reads_borrowed_array(const Work& work) {
  bool found = false;
  work.inputs.for_each([&](const Input& input) {
    found |= input.node->is_ready() && input.node->value().is_borrowed();
  });
  return found;
}

}  // namespace

void submit(Collection& output, Work work) {
  if (work.operation.write_back.reads_old_value(work.inputs.mask.has_value()) &&
      !output.is_known_empty()) {
    if (!belongs_on_device(work, output.node()) && try_to_patch(output, work)) return;
    work.inputs.old = Input{output.snapshot()};
  }

  if (reads_borrowed_array(work)) return output.store(run(work, Afterwards::kept));
  if (should_defer(work)) return output.replace(defer(std::move(work)));

  // The node is made first, as nothing may fail once the old value has been overwritten.
  NodePtr result = share<Node>(Matrix{});
  Outcome outcome =
      with_needed_inputs([&] { return dispatch(work, Afterwards::released, output.node()); });

  make_way_for(outcome.growth);
  result->set_outcome(std::move(outcome));
  output.replace(std::move(result));
}

bool try_to_hop(Collection& output, const Semiring& semiring, Collection& x, Collection& A) {
  if (output.type() != semiring.add.z || forced_number(Setting::defer) ||
      forced_number(Setting::offload) || explaining())
    return false;

  const NodePtr start = x.settled();
  const NodePtr graph = start && start->value().entries() == 1 ? A.settled() : nullptr;
  std::optional<Matrix> row = graph ? hop(semiring, start->value(), graph->value()) : std::nullopt;
  if (!row) return false;

  output.store(*std::move(row));
  count(Counter::products);
  return true;
}

}  // namespace tessera
