// The library keeps to the CPUs that the host has given it.

#include <hwloc.h>
#include <sched.h>

#include <filesystem>
#include <set>

#include "guest/new_process.hpp"
#include "support/plain.hpp"

namespace {

std::set<int> interleaved_nodes;

}  // namespace

// Takes the place of hwloc's own, as the nodes are made up.
[[gnu::visibility("default")]] int hwloc_set_area_membind(hwloc_topology_t /*topology*/,
                                                          const void* /*address*/, size_t /*bytes*/,
                                                          hwloc_const_bitmap_t nodes,
                                                          hwloc_membind_policy_t /*policy*/,
                                                          int /*flags*/) {
  for (int node = hwloc_bitmap_first(nodes); node != -1; node = hwloc_bitmap_next(nodes, node))
    interleaved_nodes.insert(node);
  return 0;
}

namespace support::plain {
namespace {

std::set<int> cpus_of(pid_t thread) {
  cpu_set_t set;
  std::set<int> cpus;
  if (sched_getaffinity(thread, sizeof set, &set) != 0) return cpus;

  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &set)) cpus.insert(cpu);
  }
  return cpus;
}

// The number of different sets of CPUs that the threads have.
size_t bindings() {
  std::set<std::set<int>> sets;
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task"))
    sets.insert(cpus_of(std::stoi(task.path().filename())));
  return sets.size();
}

// A new process runs the test from its start, but is bound by then.
bool has_two_cores() {
  if (std::getenv("OMP_PROC_BIND") != nullptr) return true;

  must(GrB_init(GrB_BLOCKING));
  const double cores = machine_fact("cores");
  GrB_finalize();
  return cores >= 2 && static_cast<double>(cpus_of(0).size()) >= cores;
}

class PinningUnderOpenMP : public testing::TestWithParam<std::string> {};

TEST_P(PinningUnderOpenMP, GivesTheWorkerAnotherCoreAndThenItsPlaceBack) {
  if (!has_two_cores()) GTEST_SKIP() << "the process lacks two cores";

  const Variable binding("OMP_PROC_BIND", GetParam().c_str());
  const Variable places("OMP_PLACES", "cores");
  expect_in_new_process([] {
    must(GrB_init(GrB_BLOCKING));
    force({{"threads", "2"}, {"pin", "always"}});
    finish(ramp(1'000'000));
    EXPECT_EQ(counter("pinned_threads"), 1U);
    EXPECT_EQ(bindings(), 2U);

    force({{"pin", "auto"}});
    finish(ramp(1'000'000));
    EXPECT_EQ(bindings(), GetParam() == "master" ? 1U : 2U);
  });
}

INSTANTIATE_TEST_SUITE_P(, PinningUnderOpenMP, testing::Values("close", "spread", "master"),
                         parameter_name);

// On a machine with a node for each CPU, and more of them than this one has.
void expect_interleaving_on(size_t count) {
  std::set<int> cpus = cpus_of(0);
  if (cpus.size() < count) GTEST_SKIP() << "the process has too few CPUs";
  cpus.erase(std::next(cpus.begin(), static_cast<int>(count)), cpus.end());

  const std::string shape = "pack:" + std::to_string(*cpus.rbegin() + 3) + " numa:1 core:1 pu:1";
  const Variable machine("HWLOC_SYNTHETIC", shape.c_str());
  const Variable is_real("HWLOC_THISSYSTEM", "1");
  expect_in_new_process([&] {
    cpu_set_t set;
    CPU_ZERO(&set);
    for (const int cpu : cpus) CPU_SET(cpu, &set);
    ASSERT_EQ(sched_setaffinity(0, sizeof set, &set), 0);

    must(GrB_init(GrB_BLOCKING));
    finish(ramp(3'000'000));
    EXPECT_EQ(interleaved_nodes, count > 1 ? cpus : std::set<int>{});
  });
}

TEST(Interleaving, IsNotDoneForAProcessOnOneNode) {
  expect_interleaving_on(1);
}

TEST(Interleaving, KeepsToTheNodesThatTheProcessRunsOn) {
  expect_interleaving_on(2);
}

}  // namespace
}  // namespace support::plain
