#pragma once

// For when an operation waits, is fused or goes to a device.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace queue {

// Below this many entries, there is too little to gain by waiting.
inline constexpr uint64_t smallest_deferred = 2048;

// A product with a vector of fewer entries reads little of a matrix, however large that is.
inline constexpr uint64_t smallest_deferred_frontier = 128;

// The most tasks that run as one.
inline constexpr size_t most_fused = 16;

// The most that an input may have behind it. This bounds how deep freeing a node can recurse.
inline constexpr size_t most_operations = 16;

// The CPU is done with fewer entries before a kernel has started.
inline constexpr uint64_t smallest_offloaded = 16384;

}  // namespace queue

}  // namespace tessera::threshold
