#include "runtime/os/control_group.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace tessera {
namespace {

// The program's own locale might take a blank for a separator of thousands.
std::ifstream numbers_in(const std::string& path) {
  std::ifstream file;
  file.imbue(std::locale::classic());
  file.open(path);
  return file;
}

// Where there is no limit, a file says "max" or -1, or is missing.
void tighten(GroupLimits& limits, const std::string& group) {
  double quota = 0;
  double period = 0;
  if (!(numbers_in(group + "/cpu.max") >> quota >> period)) {
    numbers_in(group + "/cpu.cfs_quota_us") >> quota;
    numbers_in(group + "/cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0) {
    limits.cores = static_cast<int>(std::min<double>(limits.cores, std::ceil(quota / period)));
  }

  for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
    long long bytes = 0;
    if (numbers_in(group + file) >> bytes && bytes > 0) {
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

// Whether two lists that are separated by commas have a word in common.
bool overlap(const std::string& list, const std::string& other) {
  const std::string within = ',' + other + ',';
  for (size_t begin = 0, end = 0; begin < list.size(); begin = end + 1) {
    end = std::min(list.find(',', begin), list.size());
    if (within.find(',' + list.substr(begin, end - begin) + ',') != std::string::npos) return true;
  }
  return false;
}

// A hierarchy of version 1 is mounted under the names of some of its controllers, in any order.
std::string hierarchy_of(const std::string& mounts, const std::string& controllers) {
  if (controllers.empty()) return mounts;

  std::error_code error;
  for (std::filesystem::directory_iterator mount(mounts, error), end; mount != end;
       mount.increment(error)) {
    if (overlap(controllers, mount->path().filename())) return mount->path();
  }
  return mounts + controllers;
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
    tighten_upwards(limits, hierarchy_of(mounts, controllers), path);
  }
  return limits;
}

}  // namespace tessera
