#include "object/submit.hpp"

#include "device/module.hpp"
#include "object/patch.hpp"
#include "ops/multiply/multiply.hpp"
#include "queue/dispatch.hpp"
#include "queue/queue.hpp"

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

bool try_past_queue(Collection& output, const Semiring& semiring, const Arguments<Source>& sources,
                    MaskRule rule) {
  if (output.type() != semiring.add.z || forced_number(Setting::defer) || device::is_on())
    return false;

  const auto view_of = [](const Source& X) { return View{X.object->settled(), X.transposed}; };
  const Product product{semiring, view_of(*sources.A), view_of(*sources.B),
                        sources.mask ? std::optional(view_of(*sources.mask)) : std::nullopt, rule};

  const Matrix& A = product.A.matrix;
  const Matrix& B = product.B.matrix;
  if (!A.pattern || !B.pattern || (product.mask && !product.mask->matrix.pattern)) return false;
  const Index masked = product.mask ? product.mask->matrix.pattern->positions() : 0;
  if (!is_small_product(product.A.nrows(), A.pattern->positions(),
                        std::max(B.pattern->positions(), masked)))
    return false;

  output.store(multiply(product, Layouts::unconverted(), {}));
  return true;
}

}  // namespace tessera
