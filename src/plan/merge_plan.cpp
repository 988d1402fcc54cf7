#include "plan/merge_plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "plan/choice.hpp"

namespace tessera {
namespace {

constexpr int widest_shift = 63;

// The factor is judged once either has been seen. Work is counted in tasks and edges.
constexpr uint64_t enough_work = 8192;
constexpr uint64_t enough_levels = 8;

// The benchmark of shortest paths set these. Levels with less work are merged while the share of
// edges at risk is low, and any are unmerged if it is high. Twice the factor has about twice the
// risk, so the two limits are further apart than that.
constexpr double wanted_work = 4096;
constexpr double least_risk = 0.03;
constexpr double most_risk = 0.1;

}  // namespace

MergePlan plan_merging(int first_shift) {
  const auto factor = unless_forced<double>(
      Setting::merge_factor, {std::ldexp(1.0, std::clamp(first_shift, 0, widest_shift)),
                              "to start with; it follows the density of the levels"});
  explain_choice(Setting::merge_factor, factor);
  return {std::ilogb(factor.value), !forced_number(Setting::merge_factor)};
}

bool MergeWatch::note_round(uint64_t level) {
  if (level == level_) return false;

  if (level > level_) skipped_bits_ += std::bit_width(level - level_) - 1;
  level_ = level;
  ++levels_;
  return true;
}

int MergeWatch::advise(int shift) {
  if (work_ < enough_work && levels_ < enough_levels) return shift;

  const double work = static_cast<double>(std::max<uint64_t>(work_, 1));
  const double risk = static_cast<double>(at_risk_) / work;
  const double work_per_level = work / static_cast<double>(std::max<uint64_t>(levels_, 1));

  int change = 0;
  if (risk > most_risk && work_ >= enough_work) {
    change = -1 - std::ilogb(risk / most_risk) / 2;
  } else if (risk < least_risk && work_per_level < wanted_work && levels_ > 0) {
    change = 1 + static_cast<int>(skipped_bits_ / levels_);
  }

  work_ = at_risk_ = levels_ = skipped_bits_ = 0;
  return std::clamp(shift + change, 0, widest_shift);
}

}  // namespace tessera
