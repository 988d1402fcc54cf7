#include "runtime/control_group.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <string>

namespace tessera {
namespace {

// Where there is no limit, a file says "max" or -1, or is missing.
void tighten(GroupLimits& limits, const std::string& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group + "/cpu.max") >> quota >> period)) {
    std::ifstream(group + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(group + "/cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0) {
    limits.cores = static_cast<int>(std::min<double>(limits.cores, std::ceil(quota / period)));
  }

  for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
    long long bytes = 0;
    if (std::ifstream(group + file) >> bytes && bytes > 0) {
      limits.memory_bytes = std::min<size_t>(limits.memory_bytes, bytes);
    }
  }
}

// A group is bound by all those above it too. In a container, only the topmost may be visible.
void tighten_upwards(GroupLimits& limits, const std::string& hierarchy, std::string path) {
  tighten(limits, hierarchy);
  for (; path.size() > 1 && path[0] == '/'; path.erase(path.rfind('/'))) {
    tighten(limits, hierarchy + path);
  }
}

}  // namespace

GroupLimits read_group_limits() {
  const char* given = secure_getenv("HWLOC_FSROOT");
  const std::string root = given != nullptr ? given : "";
  const std::string mounts = root + "/sys/fs/cgroup/";

  // Each line is NUMBER:CONTROLLERS:PATH, and has no controllers in version 2.
  GroupLimits limits;
  std::ifstream groups(root + "/proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string path;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, path)) {
    tighten_upwards(limits, mounts + controllers, path);
  }
  return limits;
}

}  // namespace tessera
