// Many programs that are each run once, mostly with nothing forced: forced variants do not show
// what the planner combines.
//
// A soak runs 500 programs for each unit of TESSERA_TEST_SOAK, on the seeds from TESSERA_TEST_SEED
// on. So two processes share 100,000 like this:
//
//   export OMP_WAIT_POLICY=passive TESSERA_TEST_SOAK=100
//   TESSERA_TEST_SEED=0     build/bin/program_tests --gtest_filter='Soak.*' &
//   TESSERA_TEST_SEED=50000 build/bin/program_tests --gtest_filter='Soak.*'
//
// A failure or a crash names a seed. With that as TESSERA_TEST_SEED, its program is the first to
// run, and TESSERA_TEST_TRACE=1 prints its calls.

#include <malloc.h>

#include <cinttypes>
#include <cstdlib>

#include "programs/crash_note.hpp"
#include "programs/faults.hpp"
#include "programs/runner.hpp"
#include "programs/ways.hpp"
#include "support/random.hpp"

namespace programs {
namespace {

// Added to a program's seed, these give streams of their own.
constexpr uint64_t for_scale = uint64_t{1} << 40;
constexpr uint64_t for_way = uint64_t{2} << 40;

const Way unforced = {GrB_NONBLOCKING, {}};

uint64_t first_seed() {
  const char* text = std::getenv("TESSERA_TEST_SEED");
  return text != nullptr ? std::strtoull(text, nullptr, 10) : 0;
}

Scale any_scale(support::Random& random) {
  using enum Scale;
  if (random.chance(0.5)) return graph;
  return random.chance(0.03) ? large : random.one_of({tiny, tiny, small, small, medium, huge});
}

class Once : public support::Library {
 protected:
  // The model's arrays are large and short-lived, and would be faulted in again for each step.
  static void SetUpTestSuite() {
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
  }

  void run(uint64_t seed, Scale scale, const Way& way) {
    const uint64_t own_seed = first_seed() + seed;
    const CrashNote note("seed " + std::to_string(own_seed) + ", " + describe(way));
    const Program program = generate(seed, {.scale = scale, .extensions = true});

    start(way);
    trace(own_seed, describe(way));
    if (faults_.add(own_seed, describe(way), first_fault(program, tessera()))) return;

    for (auto& [name, programs] : reached) programs += support::counter(name.c_str()) > 0 ? 1 : 0;
    faults_.add(own_seed, describe(way), fault_at_finalize(program));
  }

  // How many programs have moved each of these counters.
  std::map<std::string, uint64_t> reached;

 private:
  Faults faults_;
};

using Soak = Once;
using UnforcedPrograms = Once;

TEST_F(Soak, ProgramsOfEveryScaleGiveTheModelsAnswers) {
  const std::vector<uint64_t> all = seeds(500);
  for (const uint64_t seed : all) {
    support::Random random(seed + for_scale);
    const Scale scale = any_scale(random);
    const bool is_forced = random.chance(scale == Scale::graph ? 0.3 : 0.7);
    run(seed, scale, is_forced ? random_way(seed + for_way, scale) : unforced);
  }
  std::printf("%zu programs ran, from seed %" PRIu64 " on\n", all.size(), first_seed());
}

TEST_F(UnforcedPrograms, ReachEveryKindOfProductAndDerivedForm) {
  for (const char* name : {"pushes",
                           "pulls",
                           "dense_pushes",
                           "sorted_pushes",
                           "hashed_pushes",
                           "csr_products",
                           "packs",
                           "packed_products",
                           "transposes",
                           "symmetry_checks",
                           "dense_products",
                           "blockings",
                           "blocked_products",
                           "sampled_products",
                           "fused_samples",
                           "filled_products",
                           "diagonal_products",
                           "gathered_products",
                           "saxpy_products",
                           "dot_products",
                           "symmetric_products",
                           "narrowed_products",
                           "general_products",
                           "row_products",
                           "dense_rows",
                           "hashed_rows",
                           "probed_rows",
                           "merged_rows",
                           "deferred",
                           "fused",
                           "patches",
                           "overwrites",
                           "merges"}) {
    reached[name] = 0;
  }

  for (const uint64_t seed : seeds(500)) run(seed + 500, Scale::graph, unforced);
  for (const auto& [name, programs] : reached) EXPECT_GT(programs, 0U) << name;
}

}  // namespace
}  // namespace programs
