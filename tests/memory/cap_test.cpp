// A program that completes under a cap with deferral and derived forms off also completes with them
// on, under that cap and a margin.

#include "memory/hungry_programs.hpp"
#include "memory/inputs.hpp"
#include "programs/generator.hpp"
#include "support/library.hpp"

namespace support::plain {
namespace {

// docs/memory.md states it.
int64_t with_margin(int64_t cap) {
  return cap + cap / 4 + 256 * KiB;
}

struct Outcome {
  std::vector<double> reads;
  int64_t peak = 0;
  uint64_t early_runs = 0;
  uint64_t packs = 0;
};

Outcome run(uint64_t seed, const Settings& settings, int64_t cap) {
  must(heap::init(GrB_NONBLOCKING));
  force(settings);
  heap::refuse_above(cap);

  const heap::Meter meter;
  Outcome outcome;
  EXPECT_NO_THROW(outcome.reads = run_hungry_program(seed));
  outcome.peak = meter.peak();
  outcome.early_runs = counter("early_runs");
  outcome.packs = counter("packs");

  heap::relent();
  must(GrB_finalize());
  EXPECT_EQ(heap::live_blocks(), 0);
  return outcome;
}

TEST(UnderACap, DeferralAndDerivedFormsNeedOnlyASmallMargin) {
  uint64_t early_runs = 0;
  uint64_t packs = 0;
  for (const uint64_t seed : programs::seeds(40)) {
    const Outcome off = run(seed, {{"defer", "never"}, {"keep", "never"}}, INT64_MAX);
    SCOPED_TRACE("seed " + std::to_string(seed) + ", which needs " + std::to_string(off.peak));

    const Outcome on = run(seed, {}, with_margin(off.peak));
    EXPECT_EQ(on.reads, off.reads);
    early_runs += on.early_runs;
    packs += on.packs;
  }
  EXPECT_GT(early_runs, 0U);
  EXPECT_GT(packs, 0U);
}

}  // namespace
}  // namespace support::plain
