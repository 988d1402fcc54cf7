#include "queue/queue.hpp"

#include "queue/fusion.hpp"
#include "runtime/explain.hpp"
#include "runtime/settings.hpp"

namespace tessera {
namespace {

// Below this many entries, there is too little to gain by waiting.
constexpr Index smallest_deferred = 4096;

// The most that an input may have behind it. This also bounds how deep running or freeing a node
// can recurse.
constexpr size_t most_operations = 16;
constexpr size_t most_bytes = size_t{1} << 30;

std::atomic<bool> blocking_mode = false;

bool should_defer(const Operation& operation, const Arguments<Input>& inputs) {
  // Real programs have their operators read globals, which may change after the call.
  if (blocking_mode || operation.calls_user_code()) return false;
  if (const auto when = forced<When>(Setting::defer)) return when == When::always;

  Index entries = 0;
  inputs.for_each([&](const Input& input) {
    entries += input.node->is_ready() ? input.node->value().entries() : smallest_deferred;
  });
  return entries >= smallest_deferred;
}

}  // namespace

void start_queue(bool blocking) {
  blocking_mode = blocking;
  forget_fusion_history();
}

bool is_blocking() {
  return blocking_mode;
}

NodePtr submit(Operation operation, Arguments<Input> inputs) {
  if (!should_defer(operation, inputs)) return share<Node>(execute(operation, values_of(inputs)));

  inputs.for_each([](const Input& input) {
    const Node::Backlog backlog = input.node->backlog();
    if (backlog.operations >= most_operations || backlog.bytes >= most_bytes) input.node->value();
  });

  explain("queue: the %s waits until its result is read", operation.name());
  return share<Node>(std::move(operation), std::move(inputs));
}

}  // namespace tessera
