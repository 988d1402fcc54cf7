#pragma once

// For the priority scheduler.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace scheduler {

// Floating-point distances have about this many priorities to a typical weight.
inline constexpr double priorities_per_weight = 1024;

inline constexpr double nanoseconds_per_edge = 2;
inline constexpr uint64_t seeds_per_claim = 4096;

// A thread that has work of its own looks at only so many others between two rounds.
inline constexpr size_t most_looks = 4;

}  // namespace scheduler

}  // namespace tessera::threshold
