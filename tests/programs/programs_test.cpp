// Random programs give the model's answers, however the library chooses to run them.

#include "programs/faults.hpp"
#include "programs/generator.hpp"
#include "programs/runner.hpp"
#include "programs/ways.hpp"

namespace programs {
namespace {

struct Size {
  const char* name;
  Scale scale;
  uint64_t seeds;
  bool extensions = false;
};

std::vector<Way> fixed_ways(Scale scale) {
  std::vector<const char*> unforced;
  if (scale == Scale::large)
    unforced = {"deferred", "fused", "patches", "overwrites", "merges", "parallel_regions"};

  return {{GrB_BLOCKING, {}, {}, {"deferred", "fused"}},
          {GrB_NONBLOCKING, {{"threads", "2"}}, unforced},
          {GrB_NONBLOCKING,
           {{"defer", "always"}, {"fuse", "always"}, {"patch", "never"}, {"keep", "always"}},
           {"deferred", "dropped", "fused", "overwrites", "merges", "transposes"},
           {"patches"}},
          {GrB_NONBLOCKING,
           {{"defer", "always"}, {"fuse", "never"}, {"patch", "always"}, {"parallel", "never"}},
           {"deferred", "patches", "merges"},
           {"fused", "parallel_regions"}},
          {GrB_NONBLOCKING,
           {{"defer", "always"}, {"parallel", "always"}, {"threads", "3"}},
           {"fused", "parallel_regions"}}};
}

class Programs : public support::Library, public testing::WithParamInterface<Size> {
 protected:
  // The fixed ways, and one at random for each instruction set.
  static std::vector<Way> ways_for(uint64_t seed) {
    std::vector<Way> ways = fixed_ways(GetParam().scale);
    uint64_t variant = 0;
    for (const std::string& isa : support::isa_names) {
      ways.push_back(random_way(~(3 * seed + variant++), GetParam().scale));
      if (support::cpu_has(isa)) ways.back().settings.emplace_back("isa", isa);
    }
    return ways;
  }
};

INSTANTIATE_TEST_SUITE_P(
    , Programs,
    testing::Values(Size{"tiny", Scale::tiny, 400}, Size{"small", Scale::small, 120},
                    Size{"medium", Scale::medium, 50}, Size{"large", Scale::large, 16},
                    Size{"huge", Scale::huge, 100}, Size{"tiny_extended", Scale::tiny, 120, true},
                    Size{"small_extended", Scale::small, 40, true},
                    Size{"medium_extended", Scale::medium, 20, true},
                    Size{"huge_extended", Scale::huge, 40, true},
                    Size{"graph", Scale::graph, 40, true}),
    [](const auto& info) { return info.param.name; });

TEST_P(Programs, GiveTheModelsAnswersInEveryWayOfRunning) {
  const std::vector<Way> fixed = fixed_ways(GetParam().scale);
  std::vector<std::map<std::string, uint64_t>> totals(fixed.size());
  Faults faults;

  for (const uint64_t seed : seeds(GetParam().seeds)) {
    const Program program =
        generate(seed, {.scale = GetParam().scale, .extensions = GetParam().extensions});
    const std::vector<Way> ways = ways_for(seed);
    for (size_t k = 0; k < ways.size(); ++k) {
      start(ways[k]);
      trace(seed, describe(ways[k]));
      if (faults.add(seed, describe(ways[k]), first_fault(program, tessera()))) break;

      for (const char* name : ways[k].counted) totals[k][name] += support::counter(name);
      for (const char* name : ways[k].never_counted) totals[k][name] += support::counter(name);
      if (faults.add(seed, describe(ways[k]), fault_at_finalize(program))) break;
    }
  }

  for (size_t k = 0; k < fixed.size(); ++k) {
    SCOPED_TRACE(describe(fixed[k]));
    for (const char* name : fixed[k].counted) EXPECT_GT(totals[k][name], 0U) << name;
    for (const char* name : fixed[k].never_counted) EXPECT_EQ(totals[k][name], 0U) << name;
  }
}

TEST_P(Programs, WhoseSumsRoundGiveTheSameBitsWhenRunAgain) {
  const Way threaded = {GrB_NONBLOCKING,
                        {{"defer", "always"}, {"parallel", "always"}, {"threads", "4"}}};
  const Way unforced = {GrB_NONBLOCKING, {{"threads", "3"}}};
  Faults faults;

  for (const uint64_t seed : seeds(GetParam().seeds / 4)) {
    const Program program = generate(
        seed, {.scale = GetParam().scale, .rounds = true, .extensions = GetParam().extensions});
    for (const Way& way : {threaded, unforced, random_way(~seed, GetParam().scale)}) {
      const auto run = [&] {
        start(way);
        trace(seed, describe(way));
        return transcript(program, tessera());
      };
      if (run() != run()) faults.add(seed, describe(way), "two runs differ\n" + to_string(program));
    }
  }
}

}  // namespace
}  // namespace programs
