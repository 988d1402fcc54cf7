// A call that is refused memory starts again, so it must not have changed anything by then.

#include "programs/faults.hpp"
#include "programs/generator.hpp"
#include "programs/runner.hpp"
#include "support/heap.hpp"
#include "support/library.hpp"
#include "support/random.hpp"

namespace programs {
namespace {

namespace heap = support::heap;

struct Outcome {
  std::string fault;
  int64_t requests;
  uint64_t repeated_calls;
};

Outcome run(const Program& program, const support::Settings& settings,
            std::optional<int64_t> refused) {
  support::must(heap::init(GrB_NONBLOCKING));
  support::force(settings);
  if (refused) heap::refuse_after(*refused, heap::Refusal::once);

  const heap::Meter meter;
  const std::string fault = first_fault(program, tessera());
  const Outcome outcome{fault, meter.requests(), support::counter("repeated_calls")};

  heap::relent();
  support::must(GrB_finalize());
  EXPECT_EQ(heap::live_blocks(), 0);
  return outcome;
}

TEST(RepeatedCalls, GiveTheModelsAnswersWhicheverRequestIsRefusedOnce) {
  const support::Settings eager = {{"defer", "always"}, {"patch", "always"}};
  Faults faults;
  uint64_t repeated_calls = 0;

  for (const uint64_t seed : seeds(40)) {
    const Program program = generate(seed, {.scale = Scale::small, .extensions = true});
    const support::Settings settings = seed % 2 == 0 ? eager : support::Settings{};
    const int64_t requests = run(program, settings, std::nullopt).requests;

    support::Random random(seed);
    for (int trial = 0; trial < 12; ++trial) {
      const auto refused = static_cast<int64_t>(random.below(requests));
      const Outcome outcome = run(program, settings, refused);
      faults.add(seed, "request " + std::to_string(refused) + " refused", outcome.fault);
      repeated_calls += outcome.repeated_calls;
    }
  }
  EXPECT_GT(repeated_calls, 300U);
}

}  // namespace
}  // namespace programs
