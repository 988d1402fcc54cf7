#include "runtime/topology.hpp"

#include <hwloc.h>
#include <omp.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "runtime/counters.hpp"
#include "runtime/os/c_locale.hpp"
#include "runtime/os/control_group.hpp"
#include "runtime/settings.hpp"

namespace tessera {
namespace {

// Virtual machines report caches that they do not have, or share with unseen neighbours.
constexpr size_t smallest_cache = size_t{256} << 10;
constexpr size_t largest_cache = size_t{4} << 20;

constexpr size_t assumed_memory = size_t{4} << 30;

using Bitmap = std::unique_ptr<hwloc_bitmap_s, void (*)(hwloc_bitmap_t)>;

Bitmap new_bitmap() {
  return {hwloc_bitmap_alloc(), hwloc_bitmap_free};
}

// It is never freed: threads may use it while the process ends.
struct Machine {
  Topology facts{"unknown", 1, 1, 1, smallest_cache, smallest_cache, assumed_memory};
  hwloc_topology_t tree = nullptr;
  hwloc_bitmap_t allowed_cpus = nullptr;
  hwloc_bitmap_t near_nodes = nullptr;  // the NUMA nodes of those CPUs
  bool has_memory_policy = false;
};

size_t cache_of_one_core(hwloc_topology_t tree, hwloc_obj_type_t level) {
  hwloc_obj_t cache = hwloc_get_obj_by_type(tree, level, 0);
  if (cache == nullptr) return smallest_cache;

  const int cores = hwloc_get_nbobjs_inside_cpuset_by_type(tree, cache->cpuset, HWLOC_OBJ_CORE);
  return std::clamp<size_t>(cache->attr->cache.size / std::max(cores, 1), smallest_cache,
                            largest_cache);
}

// Under a hypervisor, different processors can have the same name.
void name_cpu(hwloc_topology_t tree, Topology& facts) {
  const auto fact = [&](const char* name) {
    hwloc_obj_t package = hwloc_get_obj_by_type(tree, HWLOC_OBJ_PACKAGE, 0);
    return hwloc_obj_get_info_by_name(package != nullptr ? package : hwloc_get_root_obj(tree),
                                      name);
  };

  const char* name = fact("CPUModel");
  const char* family = fact("CPUFamilyNumber");
  const char* model = fact("CPUModelNumber");
  if (name != nullptr && family != nullptr && model != nullptr) {
    std::snprintf(facts.cpu, sizeof facts.cpu, "%s, family %s, model %s", name, family, model);
  } else if (name != nullptr) {
    std::snprintf(facts.cpu, sizeof facts.cpu, "%s", name);
  }
}

void add_place(hwloc_bitmap_t cpus, int place) {
  std::vector<int> numbers(omp_get_place_num_procs(place));
  omp_get_place_proc_ids(place, numbers.data());
  for (const int number : numbers) hwloc_bitmap_set(cpus, number);
}

// The CPUs that the workers may run on. They inherit those of the calling thread, unless OpenMP has
// places: then it has bound that thread to one of them.
Bitmap cpus_of_workers(hwloc_topology_t tree) {
  Bitmap cpus = new_bitmap();
  if (!cpus) return cpus;

  if (omp_get_proc_bind() != omp_proc_bind_false && omp_get_num_places() > 0) {
    for (int place = 0; place < omp_get_num_places(); ++place) add_place(cpus.get(), place);
  } else if (hwloc_get_cpubind(tree, cpus.get(), HWLOC_CPUBIND_THREAD) != 0) {
    cpus.reset();
  }
  return cpus;
}

Bitmap nodes_of(hwloc_topology_t tree, hwloc_const_cpuset_t cpus) {
  Bitmap nodes = new_bitmap();
  if (cpus == nullptr) cpus = hwloc_topology_get_topology_cpuset(tree);
  if (nodes && hwloc_cpuset_to_nodeset(tree, cpus, nodes.get()) != 0) nodes.reset();
  return nodes;
}

void describe(Machine& machine) {
  hwloc_topology_t tree = machine.tree;
  Topology& facts = machine.facts;

  name_cpu(tree, facts);
  facts.cores = std::max(hwloc_get_nbobjs_by_type(tree, HWLOC_OBJ_CORE), 1);
  facts.numa_nodes = std::max(hwloc_get_nbobjs_by_type(tree, HWLOC_OBJ_NUMANODE), 1);
  facts.private_cache_bytes = cache_of_one_core(tree, HWLOC_OBJ_L2CACHE);
  facts.shared_cache_bytes =
      std::max(facts.private_cache_bytes, cache_of_one_core(tree, HWLOC_OBJ_L3CACHE));
  if (const size_t memory = hwloc_get_root_obj(tree)->total_memory) facts.memory_bytes = memory;

  machine.allowed_cpus = cpus_of_workers(tree).release();
  machine.near_nodes = nodes_of(tree, machine.allowed_cpus).release();

  const Bitmap nodes = new_bitmap();
  hwloc_membind_policy_t policy = HWLOC_MEMBIND_DEFAULT;
  if (nodes && facts.numa_nodes > 1)
    hwloc_get_membind(tree, nodes.get(), &policy, HWLOC_MEMBIND_THREAD | HWLOC_MEMBIND_BYNODESET);
  machine.has_memory_policy = policy > HWLOC_MEMBIND_FIRSTTOUCH;
}

Machine discover() {
  const ScopedCLocale locale;
  Machine found;

  hwloc_topology_t tree = nullptr;
  if (hwloc_topology_init(&tree) == 0) {
    // The calling thread belongs to the host program, so it must not be moved between cores.
#if HWLOC_API_VERSION >= 0x00020500
    hwloc_topology_set_flags(tree, HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
#else
    hwloc_topology_set_components(tree, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "x86");
#endif

    if (hwloc_topology_load(tree) == 0) {
      found.tree = tree;
      describe(found);
    } else {
      hwloc_topology_destroy(tree);
    }
  }

  const GroupLimits limits = read_group_limits();
  found.facts.cpu_quota = limits.cores;
  found.facts.memory_bytes = std::min(found.facts.memory_bytes, limits.memory_bytes);
  return found;
}

const Machine& machine() {
  static const Machine found = discover();
  return found;
}

// The allowed cores take the threads in turn.
hwloc_const_cpuset_t core_for(int thread, hwloc_bitmap_t room) {
  const Machine& own = machine();
  const int depth = hwloc_get_type_or_below_depth(own.tree, HWLOC_OBJ_CORE);
  const auto next = [&](hwloc_obj_t core) {
    return hwloc_get_next_obj_covering_cpuset_by_depth(own.tree, own.allowed_cpus, depth, core);
  };

  hwloc_obj_t core = next(nullptr);
  for (int turn = 0; turn < thread && core != nullptr; ++turn) {
    core = next(core);
    if (core == nullptr) core = next(nullptr);
  }

  const bool is_found = core != nullptr && room != nullptr &&
                        hwloc_bitmap_and(room, core->cpuset, own.allowed_cpus) == 0;
  return is_found ? room : own.allowed_cpus;
}

// Where the calling worker ran before it was pinned.
hwloc_const_cpuset_t home_of_worker(hwloc_bitmap_t room) noexcept {
  const int place = omp_get_place_num();
  if (place < 0 || room == nullptr) return machine().allowed_cpus;

  try {
    add_place(room, place);
    return room;
  } catch (const std::bad_alloc&) {
    return machine().allowed_cpus;
  }
}

}  // namespace

const Topology& topology() {
  return machine().facts;
}

void interleave(void* block, size_t bytes) noexcept {
  const Machine& own = machine();
  if (own.near_nodes == nullptr) return;

  const bool pays = hwloc_bitmap_weight(own.near_nodes) > 1 && !own.has_memory_policy;
  const When when = forced<When>(Setting::interleave).value_or(pays ? When::always : When::never);
  if (when == When::never) return;

  const int status = hwloc_set_area_membind(own.tree, block, bytes, own.near_nodes,
                                            HWLOC_MEMBIND_INTERLEAVE, HWLOC_MEMBIND_BYNODESET);
  count(Counter::interleaved_arrays, status == 0);
}

void pin_if_asked(int thread) noexcept {
  // The first is the program's own, and the threads that it starts would inherit its one core.
  thread_local int pinned_as = 0;
  const int wanted = is_forced(Setting::pin, When::always) ? thread : 0;
  if (wanted == pinned_as || machine().allowed_cpus == nullptr) return;

  pinned_as = wanted;
  const Bitmap room = new_bitmap();
  hwloc_const_cpuset_t cpus =
      wanted > 0 ? core_for(wanted, room.get()) : home_of_worker(room.get());
  const int status = hwloc_set_cpubind(machine().tree, cpus, HWLOC_CPUBIND_THREAD);
  count(Counter::pinned_threads, wanted > 0 && status == 0);
}

}  // namespace tessera
