#pragma once

// The machine, as hwloc and the control groups describe it.

#include <cstddef>

namespace tessera {

struct Topology {
  char cpu[160];  // its make and model, or "unknown"
  int cores;
  int cpu_quota;  // in cores, as the control group allows
  int numa_nodes;
  size_t private_cache_bytes;  // of one core
  size_t shared_cache_bytes;   // one core's part of the last level
  size_t memory_bytes;
};

// Found on first use.
const Topology& topology();

// Spreads the pages of a new array over the NUMA nodes that the threads may run on, so that all
// their memory controllers serve it. Nothing is done if the process has a policy of its own, as
// from numactl.
void interleave(void* block, size_t bytes) noexcept;

// Gives one of OpenMP's threads a core of its own while the setting asks for that.
void pin_if_asked(int thread) noexcept;

}  // namespace tessera
