#pragma once

#include <climits>
#include <cstddef>
#include <cstdint>

namespace tessera {

// The tightest limits that Linux's control groups, of either version, put on this process.
struct GroupLimits {
  int cores = INT_MAX;
  size_t memory_bytes = SIZE_MAX;
};

// /proc and /sys are looked for under HWLOC_FSROOT, as hwloc does.
GroupLimits read_group_limits();

}  // namespace tessera
