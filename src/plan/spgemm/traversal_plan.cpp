#include "plan/spgemm/traversal_plan.hpp"

#include <bit>
#include <cmath>

#include "plan/thresholds/products.hpp"
#include "runtime/budget.hpp"
#include "runtime/threads.hpp"
#include "runtime/topology.hpp"

namespace tessera {
namespace {

constexpr Index unlimited = (Index{1} << 31) - 1;

// A saxpy tile's sums stay in the second-level cache at this many entries.
constexpr Index entries_per_tile = 32768;

// Each tile marks the long rows again for the pairs it put off, so those want few tiles.
constexpr Index swapping_tiles_per_thread = 4;

double scan_index(const TraversalRules<Index>& rules, const Profile& profile) {
  return rules.count_only ? profile.count_index : profile.list_index;
}

// The totals of a traversal, scaled up from the sample.
struct Work {
  double nanoseconds = 0;
  double scanned = 0;
  double marked_rows = 0;
  double marked = 0;
  double swapped_pairs = 0;
};

Work total_work(const TraversalFeatures& features, const TraversalRules<Index>& rules,
                const Profile& profile) {
  const double weight =
      static_cast<double>(features.pairs) / static_cast<double>(features.sample.size());

  Work work;
  double scanning_pairs = 0;
  for (const PairLengths& pair : features.sample) {
    const PairCost cost = pair_cost(pair, rules, profile);
    work.nanoseconds += weight * cost.nanoseconds;
    work.scanned += weight * cost.scanned;
    work.swapped_pairs += cost.swapped ? weight : 0;
    scanning_pairs += cost.scanned > 0 ? weight : 0;
  }

  const auto rows = static_cast<double>(features.rows);
  work.marked_rows = std::min(rows, scanning_pairs);
  work.marked = static_cast<double>(features.held_entries) * work.marked_rows / rows;
  work.nanoseconds += work.marked_rows * profile.mark_row + work.marked * profile.mark_index;
  return work;
}

Choice<Iteration> choose_iteration(const TraversalFeatures& features, const TraversalTask& task,
                                   Index merge_limit, const Profile& profile) {
  if (!task.uses_bit_rows &&
      std::max(features.longest_held, features.longest_visited) <= merge_limit) {
    return {Iteration::merge, "every row is short enough to compare in registers"};
  }
  if (task.symmetric)
    return {Iteration::longer, "of two mirror images, the one that holds the longer row is taken"};
  if (static_cast<double>(features.longest_visited) > profile.swap_floor) {
    return {Iteration::longer, "some visited rows are long enough to mark instead of scanning"};
  }
  return {Iteration::hybrid, "no visited row is long enough to be worth marking"};
}

TraversalRules<Index> rules_of(const TraversalPlan& plan, const TraversalTask& task,
                               const Profile& profile) {
  TraversalRules<Index> rules{};
  rules.symmetric = task.symmetric;
  rules.count_only = task.count_only;
  rules.intersects = task.intersects;

  switch (plan.iteration.value) {
    case Iteration::scan: break;
    case Iteration::coiterate: rules.kappa = INFINITY; break;
    case Iteration::merge: rules.merge_limit = absent; break;
    case Iteration::longer:
      rules.swap_longer = !task.symmetric;
      rules.swap_floor = static_cast<Index>(profile.swap_floor);
      rules.spare_marking = true;
      [[fallthrough]];
    case Iteration::hybrid:
      rules.kappa = static_cast<float>(plan.kappa);
      rules.merge_limit = std::min(plan.merge_limit.value, unlimited);
  }

  if (task.uses_bit_rows) {
    rules.merge_limit = 0;
    rules.kappa = 0;
    rules.spare_marking = false;
  }
  return rules;
}

Choice<MarkerWidth> choose_marker(const TraversalFeatures& features, const TraversalPlan& plan) {
  if (!plan.rules.count_only) {
    const Index longest =
        std::max(features.longest_held, plan.rules.swap_longer ? features.longest_visited : 0);
    if (longest > UINT16_MAX / 2)
      return {MarkerWidth::bits32, "markers must number the longest row"};
    return {MarkerWidth::bits16, "the smallest that number many rows between resets"};
  }

  return {MarkerWidth::bits1, "a count can add up flags without comparing them"};
}

Choice<AccumulatorKind> choose_accumulator(const TraversalFeatures& features,
                                           const TraversalPlan& plan, const Work& work,
                                           const Profile& profile) {
  const double bytes =
      static_cast<double>(features.width) * static_cast<double>(plan.marker_bytes()) * plan.threads;

  // A hash table takes a few words for each index of the longest row.
  const Index longest = std::max(features.longest_held, features.longest_visited);
  const bool must_save = thrift() != Thrift::none && features.width > 32 * longest;
  if (must_save || bytes > static_cast<double>(topology().memory_bytes) / 8) {
    return {AccumulatorKind::hash, "a dense one for each thread would take too much memory"};
  }

  const double hashing =
      (work.scanned + work.marked) * (profile.hashed_index - scan_index(plan.rules, profile));
  const Choice<AccumulatorKind> own =
      bytes * profile.clear_byte > hashing
          ? Choice<AccumulatorKind>{AccumulatorKind::hash,
                                    "too few lookups to pay for clearing a dense one"}
          : Choice<AccumulatorKind>{AccumulatorKind::dense, "the lookups pay for clearing it"};
  return unless_forced(Setting::accumulator, own);
}

void choose_tiles(TraversalPlan& plan, const TraversalFeatures& features, const Work& work,
                  const Profile& profile) {
  const auto threads = static_cast<Index>(plan.threads);
  const bool swaps_much = work.swapped_pairs > static_cast<double>(features.pairs) / 16;

  if (swaps_much) {
    plan.tiles = {threads * swapping_tiles_per_thread,
                  "few, as each one marks the long rows again"};
    plan.tiling = {Tiling::balanced, "few tiles must be even"};
  } else {
    const Index for_balance =
        threads > 1 ? threads * static_cast<Index>(profile.tiles_per_thread) : 1;
    plan.tiles = {std::max(for_balance, features.pairs / entries_per_tile),
                  "enough to share out evenly and to fit the cache"};
    plan.tiling = {Tiling::uniform, "many tiles even out by themselves"};
  }

  plan.tiles = unless_forced(Setting::tiles, plan.tiles);
  plan.tiles.value = std::min(plan.tiles.value, features.pairs);
  plan.tiling = unless_forced(Setting::tiling, plan.tiling);
  plan.schedule = unless_forced<Schedule>(
      Setting::schedule, {Schedule::dynamic, "it absorbs what the estimates miss"});
}

}  // namespace

PairCost pair_cost(PairLengths pair, const TraversalRules<Index>& rules, const Profile& profile) {
  const auto held = static_cast<double>(pair.held);
  const auto visited = static_cast<double>(pair.visited);
  const Index longest = std::max(pair.held, pair.visited);

  if (held == 0 || visited == 0 || (rules.symmetric && visited > held)) return {profile.pair};
  const double share = rules.symmetric && visited == held ? 0.5 : 1;

  if (longest <= rules.merge_limit) {
    const double merging =
        rules.intersects ? std::ceil(static_cast<double>(longest) / 16) * profile.intersect_step
                         : (held + visited) / 4 * profile.merge_step;
    return {profile.pair + share * (longest <= 4 ? profile.block : merging)};
  }

  if (rules.swap_longer && pair.visited > rules.swap_floor + pair.held) {
    return {2 * profile.pair + profile.swap_pair + profile.scan_pair +
                held * scan_index(rules, profile),
            held, true};
  }

  const double search = held * static_cast<double>(std::bit_width(pair.visited));
  if (search < rules.kappa * visited) {
    return {profile.pair + share * (profile.scan_pair + search * profile.search_step)};
  }
  return {profile.pair + share * (profile.scan_pair + visited * scan_index(rules, profile)),
          share * visited};
}

TraversalPlan plan_traversal(const TraversalFeatures& features, const TraversalTask& task,
                             const Profile& profile) {
  constexpr const char* from_profile = "from the machine's profile";

  TraversalPlan plan;
  plan.kappa = unless_forced<double>(Setting::kappa, {profile.kappa, from_profile});
  const Choice<Index> merge_limit =
      task.intersects
          ? Choice<Index>{threshold::spgemm::longest_intersected_row, "VP2INTERSECT takes a vector"}
          : Choice<Index>{static_cast<Index>(profile.merge_limit), from_profile};
  plan.merge_limit = unless_forced(Setting::merge_limit, merge_limit);
  plan.iteration = unless_forced(Setting::iteration,
                                 choose_iteration(features, task, plan.merge_limit, profile));
  plan.rules = rules_of(plan, task, profile);

  const Work work = total_work(features, plan.rules, profile);
  plan.nanoseconds = work.nanoseconds + task.other_nanoseconds;
  plan.threads = threads_for(plan.nanoseconds);

  plan.marker = unless_forced(Setting::marker_bits, choose_marker(features, plan));
  plan.accumulator = choose_accumulator(features, plan, work, profile);
  if (plan.accumulator == AccumulatorKind::hash && plan.marker == MarkerWidth::bits1) {
    plan.marker = {MarkerWidth::bits16, "a hash table is not cleared row by row"};
  }
  if (task.uses_bit_rows) {
    plan.uses_bit_rows = true;
    plan.marker = {MarkerWidth::bits64, "each is a word of a bit row"};
    plan.accumulator = {AccumulatorKind::dense, "it takes only a bit for each index"};
  }
  choose_tiles(plan, features, work, profile);
  return plan;
}

}  // namespace tessera
