#include "plan/merge_plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "plan/model/choice.hpp"

namespace tessera {
namespace {

constexpr int widest_shift = 63;

// What has to be seen before unmerging, in tasks and edges, and before merging. One level alone may
// well have nothing at risk.
constexpr uint64_t enough_work = 8192;
constexpr uint64_t enough_levels = 8;

// The benchmark of shortest paths set these shares of the work. Twice the factor has about twice
// the risk, so they are further apart than that.
constexpr double least_risk = 0.03;
constexpr double most_risk = 0.1;

}  // namespace

MergePlan plan_merging(int first_shift) {
  const auto factor = unless_forced<double>(
      Setting::merge_factor, {std::ldexp(1.0, std::clamp(first_shift, 0, widest_shift)),
                              "to start with; it follows the share of work at risk"});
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
  const double risk =
      static_cast<double>(at_risk_) / static_cast<double>(std::max<uint64_t>(work_, 1));

  int change = 0;
  if (risk > most_risk && work_ >= enough_work) {
    change = -1 - std::ilogb(risk / most_risk) / 2;
  } else if (levels_ < enough_levels) {
    return shift;
  } else if (risk < least_risk) {
    change = 1 + static_cast<int>(skipped_bits_ / levels_);
  }

  work_ = at_risk_ = levels_ = skipped_bits_ = 0;
  return std::clamp(shift + change, 0, widest_shift);
}

}  // namespace tessera
