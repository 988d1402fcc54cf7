#pragma once

#include "runtime/function_ref.hpp"

namespace tessera {

// Runs the work, which must not throw, on a thread that was started in this very process, and waits
// for it. That thread is kept, and so is the pool that OpenMP gives it. Only the process's first
// thread may call this. If no thread can be started, it runs nothing and gives false.
bool run_on_deputy(FunctionRef<void()> work) noexcept;

}  // namespace tessera
