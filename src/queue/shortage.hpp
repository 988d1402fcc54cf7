#pragma once

// How the optimisations give way to a call that needs their memory.

#include "queue/backlog.hpp"
#include "runtime/budget.hpp"
#include "runtime/function_ref.hpp"
#include "runtime/memory.hpp"

namespace tessera {

// A call that reads or writes a stream cannot be made twice.
enum class Repeat { allowed, never };

// If a call runs out of memory, runs the pending work that frees some, and makes the call again
// without derived forms, and then without fusion too. So a call that fails must have changed
// nothing. For one that is never repeated, all gives way beforehand.
void call_giving_way(FunctionRef<void()> call, Repeat repeat);

// For the end of every call, GrB_free too: lets go of what is kept out of proportion.
inline void tidy_up() noexcept {
  if (bytes_of(Holder::pending_work) > 0) bound_backlog();
  if (bytes_of(Holder::spare_blocks) > 0) age_spare_memory();
}

}  // namespace tessera
