// What the library makes of caches, NUMA nodes and control groups, on machines that are made up.

#include <sched.h>

#include <cmath>
#include <filesystem>
#include <functional>
#include <iostream>
#include <map>

#include "support/files.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

// The machine is looked at once, so each test needs a process of its own.
void expect_in_new_process(const std::function<std::string()>& report,
                           const std::string& expected) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto run = [&] {
    std::cerr << "<" + report() + ">";
    GrB_finalize();
    std::_Exit(0);
  };
  EXPECT_EXIT(run(), testing::ExitedWithCode(0), "<" + expected + ">");
}

std::string facts(std::initializer_list<const char*> names) {
  std::string text;
  for (const char* name : names) text += " " + std::to_string(std::llround(machine_fact(name)));
  return text.substr(1);
}

void expect_on_machine(const char* description, const std::function<std::string()>& report,
                       const std::string& expected) {
  const Variable machine("HWLOC_SYNTHETIC", description);
  expect_in_new_process(
      [&] {
        must(GrB_init(GrB_BLOCKING));
        return report();
      },
      expected);
}

void expect_caches(const char* description, const std::string& expected) {
  const auto report = [] {
    return facts({"cores", "numa_nodes", "private_cache_bytes", "shared_cache_bytes"});
  };
  expect_on_machine(description, report, expected);
}

TEST(Topology, EachCoreHasItsShareOfTheCaches) {
  expect_caches("pack:2 numa:2 l3:1(size=33554432) l2:16(size=1048576) core:1 pu:2",
                "64 4 1048576 2097152");
  expect_caches("pack:1 l2:2(size=2097152) core:4 pu:1", "8 1 524288 524288");
}

TEST(Topology, CachesThatAreMissingOrIncredibleGetBounds) {
  expect_caches("core:3 pu:1", "3 1 262144 262144");
  expect_caches("l3:1(size=1073741824) l2:2(size=4096) core:1 pu:1", "2 1 262144 4194304");
}

TEST(Topology, LargeArraysAreInterleavedOnlyWhereThereAreSeveralNodes) {
  const auto report = [] {
    const Vector small = ramp(100'000);
    const uint64_t before = counter("interleaved_arrays");
    const Vector large = ramp(3'000'000);
    const uint64_t after = counter("interleaved_arrays");

    force({{"interleave", "never"}});
    const Vector other = ramp(4'000'000);
    return std::to_string(before) + (after > before ? " some " : " none ") +
           std::to_string(counter("interleaved_arrays") - after);
  };
  expect_on_machine("pack:2 numa:1 core:2 pu:1", report, "0 some 0");
  expect_on_machine("pack:2 core:2 pu:1", report, "0 none 0");
}

// Expects the threads, out of 64 that OpenMP offers, and the memory.
void expect_limits(const std::map<std::string, std::string>& files, const std::string& expected) {
  const Variable threads("OMP_NUM_THREADS", "64");
  const auto report = [&] {
    const Scratch root;
    for (const auto& [name, text] : files) {
      std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
      root.write(name, text);
    }

    const Variable place("HWLOC_FSROOT", root.path("").c_str());
    must(GrB_init(GrB_BLOCKING));
    int32_t limit = 0;
    must(GrB_Global_get_INT32(GrB_GLOBAL, &limit, GxB_NTHREADS));
    return std::to_string(limit) + " " + facts({"memory_bytes"});
  };
  expect_in_new_process(report, expected);
}

TEST(Topology, TheTightestControlGroupAboveTheProcessCounts) {
  expect_limits({{"proc/self/cgroup", "0::/jobs/one\n"},
                 {"sys/fs/cgroup/jobs/one/cpu.max", "max 100000\n"},
                 {"sys/fs/cgroup/jobs/one/memory.max", "500000000\n"},
                 {"sys/fs/cgroup/jobs/cpu.max", "250000 100000\n"},
                 {"sys/fs/cgroup/jobs/memory.max", "max\n"},
                 {"sys/fs/cgroup/cpu.max", "800000 100000\n"}},
                "3 500000000");
}

TEST(Topology, ControlGroupsOfVersionOneCountToo) {
  expect_limits({{"proc/self/cgroup", "5:cpu,cpuacct:/unseen\n4:memory:/job\n"},
                 {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "500000\n"},
                 {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
                 {"sys/fs/cgroup/memory/job/memory.limit_in_bytes", "700000000\n"}},
                "5 700000000");
}

TEST(Topology, AHierarchyIsFoundUnderAnyOfItsControllersInAnyOrder) {
  expect_limits({{"proc/self/cgroup", "5:cpuacct,cpu:/job\n4:hugetlb,memory:/job\n3:cpuset:/\n"},
                 {"sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "500000\n"},
                 {"sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "100000\n"},
                 {"sys/fs/cgroup/cpuset/cpuset.cpus", "0-63\n"},
                 {"sys/fs/cgroup/memory/job/memory.limit_in_bytes", "700000000\n"}},
                "5 700000000");
}

TEST(Topology, AGroupWithoutAQuotaLeavesAllTheThreads) {
  expect_limits({{"proc/self/cgroup", "5:cpu:/\n0::/\n"},
                 {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                 {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"},
                 {"sys/fs/cgroup/memory.max", "900000000\n"}},
                "64 900000000");
}

int cpus_of(pid_t thread) {
  cpu_set_t set;
  return sched_getaffinity(thread, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 0;
}

int confined_threads() {
  int confined = 0;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) {
    const int cpus = cpus_of(std::stoi(task.path().filename()));
    confined += cpus > 0 && cpus < cpus_of(0);
  }
  return confined;
}

using Pinning = Library;

TEST_F(Pinning, ConfinesTheWorkersButNotTheCallerUntilItIsTurnedOff) {
  const int allowed = cpus_of(0);
  if (machine_fact("cores") < 2 || allowed < 2) GTEST_SKIP() << "there is only one core";

  force({{"threads", "3"}, {"pin", "always"}});
  finish(ramp(1'000'000));
  EXPECT_EQ(counter("pinned_threads"), 2U);
  EXPECT_EQ(confined_threads(), 2);
  EXPECT_EQ(cpus_of(0), allowed);

  force({{"pin", "auto"}});
  finish(ramp(1'000'000));
  EXPECT_EQ(confined_threads(), 0);
}

}  // namespace
}  // namespace support::plain
