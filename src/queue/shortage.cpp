#include "queue/shortage.hpp"

#include "runtime/counters.hpp"
#include "runtime/error.hpp"
#include "runtime/explain.hpp"

namespace tessera {
namespace {

// Any other failure is thrown.
bool completes(FunctionRef<void()> call) {
  try {
    call();
    return true;
  } catch (const Error& error) {
    if (error.code != GrB_OUT_OF_MEMORY) throw;
    return false;
  }
}

void prepare_to_repeat() {
  count(Counter::repeated_calls);
  explain("memory: the call ran out, and starts again with what the library can free");
  reclaim_memory();
  relieve_shortage();
}

void call_once(FunctionRef<void()> call) {
  if (!allocator_may_refuse()) return call();

  const ScopedThrift without_forms(Thrift::no_forms);
  relieve_shortage();
  call();
}

}  // namespace

void call_giving_way(FunctionRef<void()> call, Repeat repeat) {
  if (repeat == Repeat::never) return call_once(call);
  if (completes(call)) return;

  const ScopedThrift without_forms(Thrift::no_forms);
  prepare_to_repeat();
  if (!has_backlog()) return call();
  if (completes(call)) return;

  const ScopedThrift without_fusion(Thrift::no_fusion);
  prepare_to_repeat();
  call();
}

}  // namespace tessera
