#pragma once

// How much memory deferring may cost. Every call asks, so the rules are here to be inlined.

#include <algorithm>

#include "runtime/budget.hpp"

namespace tessera {

// Beyond this many pending operations in the process, the oldest run.
inline constexpr size_t most_pending = 256;

// Pending work may keep this much alive whatever the program holds.
inline constexpr size_t kept_in_any_case = size_t{4} << 20;

// For so many calls, a pending result counts as held, at its likely size. So a chain whose inputs
// the program has freed can still be fused with the calls that follow it.
inline constexpr int calls_of_grace = 32;

// The most that pending work alone may keep alive: both operands of an operation, if the program
// holds as much as one of them.
inline size_t most_kept(size_t held) {
  return std::min(kept_in_any_case + 2 * held, budget_bytes());
}

// Work runs later with more memory in use than it would have found at once. This is how much more.
inline int64_t tolerated_growth(int64_t in_use) {
  constexpr int64_t in_any_case = int64_t{64} << 10;
  return in_any_case + std::max<int64_t>(in_use, 0) / 8;
}

}  // namespace tessera
