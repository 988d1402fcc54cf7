// Random programs give the model's answers with the devices on.

#include <map>

#include "opencl/on_device.hpp"
#include "programs/faults.hpp"
#include "programs/generator.hpp"
#include "programs/runner.hpp"
#include "programs/watchful_allocator.hpp"

namespace programs {
namespace {

struct Way {
  GrB_Mode mode;
  support::Settings settings;
};

const std::vector<Way> ways = {
    {GrB_BLOCKING, {{"offload", "always"}, {"split", "always"}}},
    {GrB_NONBLOCKING, {{"offload", "always"}, {"defer", "always"}, {"direction", "push"}}},
    {GrB_NONBLOCKING, {{"offload", "always"}, {"split", "always"}, {"direction", "push"}}},
    {GrB_NONBLOCKING, {{"offload", "always"}, {"device_bytes", "6000"}}},
    {GrB_NONBLOCKING, {}}};

class DevicePrograms : public support::OnDevice {
 protected:
  void run(const Options& options, uint64_t count, size_t way_count = ways.size()) {
    Faults faults;
    for (const uint64_t seed : seeds(count)) {
      const Program program = generate(seed, options);
      for (size_t k = 0; k < way_count; ++k) {
        const std::string way = support::describe(ways[k].settings);
        trace(seed, way);
        if (faults.add(seed, way, fault_in(program, ways[k]))) break;
      }
    }
    support::must(GrB_init(GrB_NONBLOCKING));
  }

  std::map<std::string, uint64_t> totals = {{"device_operations", 0}, {"device_fallbacks", 0},
                                            {"device_kernels", 0},    {"device_pushes", 0},
                                            {"device_pulls", 0},      {"device_patches", 0},
                                            {"device_transposes", 0}, {"device_splits", 0}};

 private:
  std::string fault_in(const Program& program, const Way& way) {
    GrB_finalize();
    support::must(init_with_watchful_allocator(way.mode));
    support::force({{"device", "opencl"}});
    support::force(way.settings);

    const std::string fault = first_fault(program, tessera());
    for (auto& [name, total] : totals) total += support::counter(name.c_str());
    support::must(GrB_finalize());
    return fault.empty() ? memory_fault() : fault;
  }
};

TEST_F(DevicePrograms, WithFewOperatorsGiveTheModelsAnswers) {
  const std::pair<Scale, uint64_t> sizes[] = {{Scale::tiny, 60},
                                              {Scale::small, 40},
                                              {Scale::medium, 20},
                                              {Scale::large, 5},
                                              {Scale::huge, 10}};
  for (const auto& [scale, count] : sizes) run({.scale = scale, .few_operators = true}, count);

  for (const auto& [name, total] : totals)
    EXPECT_EQ(total > 0, name != "device_splits" || device_count() > 1) << name;
  EXPECT_GT(totals["device_kernels"], totals["device_operations"]);
}

TEST_F(DevicePrograms, WithAnyOperatorsGiveTheModelsAnswers) {
  run({.scale = Scale::small}, 4, 1);
  EXPECT_GT(totals["device_operations"], 0U);
}

}  // namespace
}  // namespace programs
