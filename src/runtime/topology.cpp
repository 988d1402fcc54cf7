#include "runtime/topology.hpp"

#include <hwloc.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <fstream>

namespace tessera {
namespace {

// Virtual machines report caches that they do not have.
constexpr size_t smallest_cache = size_t{256} << 10;
constexpr size_t largest_cache = size_t{4} << 20;

constexpr size_t assumed_memory = size_t{4} << 30;

int read_cpu_quota() {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period)) {
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_quota_us") >> quota;
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? static_cast<int>(std::ceil(quota / period)) : INT_MAX;
}

Topology discover() {
  Topology found{smallest_cache, assumed_memory, read_cpu_quota()};

  hwloc_topology_t machine = nullptr;
  if (hwloc_topology_init(&machine) != 0) return found;

  // The calling thread belongs to the host program, so it must not be moved between cores.
  hwloc_topology_set_flags(machine, HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);

  if (hwloc_topology_load(machine) == 0) {
    if (const auto* cache = hwloc_get_obj_by_type(machine, HWLOC_OBJ_L2CACHE, 0)) {
      found.private_cache_bytes =
          std::clamp<size_t>(cache->attr->cache.size, smallest_cache, largest_cache);
    }

    const size_t memory = hwloc_get_root_obj(machine)->total_memory;
    if (memory > 0) found.memory_bytes = memory;
  }

  hwloc_topology_destroy(machine);
  return found;
}

}  // namespace

const Topology& topology() {
  static const Topology found = discover();
  return found;
}

}  // namespace tessera
