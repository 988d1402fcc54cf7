#pragma once

// Steps on whole arrays, of which the operations are made.

#include "opencl/device.hpp"

namespace tessera::opencl {

// What comes before each item, and after the last. A sum stops at 2^32 - 1.
Buffer running_sums(Device& device, const Buffer& numbers, uint32_t count);

// first, first + step, ..., none of them above `limit`.
Buffer sequence(Device& device, uint32_t count, uint32_t step, uint32_t limit = UINT32_MAX);

// The flags that are set.
struct Selection {
  Selection(Device& device, const Buffer& flags, uint32_t flag_count);

  Buffer ranks;  // how many come before each flag
  uint32_t count;
  Buffer list;  // their positions, with room for one more
};

uint32_t count_flags(Device& device, const Buffer& flags, uint32_t count);

// from[sources[k]] for each k, or null if `from` is.
Buffer gathered(Device& device, const Buffer& from, const Buffer& sources, uint32_t count,
                size_t item_size = sizeof(uint32_t));

struct Sorted {
  Buffer keys;
  Buffer payloads;
};

// A stable sort of keys that are below `bound`. Without payloads it gives the keys' old positions.
Sorted sorted(Device& device, Sorted items, uint32_t count, uint32_t bound);

}  // namespace tessera::opencl
