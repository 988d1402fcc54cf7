#include "plan/spgemm/tiling.hpp"

#include <numeric>

#include "runtime/threads.hpp"

namespace tessera {
namespace {

// Counting every pair's work would take a third as long as a product of short rows does.
constexpr Index samples_per_tile = 128;
constexpr Index pairs_per_sample = 256;
constexpr double nanoseconds_per_sample = 150;

List<Index> uniform_ends(Index pairs, Index tiles) {
  List<Index> ends(tiles);
  for (Index tile = 0; tile < tiles; ++tile) ends[tile] = share_of(pairs, tile, tiles).end;
  return ends;
}

List<Index> balanced_ends(const SpgemmPatterns& patterns, const TraversalPlan& plan,
                          const Profile& profile) {
  const Index pairs = patterns.driver.entries();
  const Index tiles = plan.tiles;
  const Index samples =
      std::min(pairs, std::clamp(pairs / pairs_per_sample, 4 * tiles, samples_per_tile * tiles));

  List<double> work(samples);
  const auto estimate = [&](Range range) {
    for (Index s = range.begin; s < range.end; ++s) {
      const PairLengths pair = pair_lengths(patterns.driver, patterns.held, patterns.visited,
                                            sample_entry(pairs, s, samples));
      work[s] = pair_cost(pair, plan.rules, profile).nanoseconds;
    }
  };
  parallel_for(samples, estimate, nanoseconds_per_sample);
  std::partial_sum(work.begin(), work.end(), work.begin());

  List<Index> ends(tiles, pairs);
  for (Index tile = 0; tile + 1 < tiles; ++tile) {
    const double due = work.back() * static_cast<double>(tile + 1) / static_cast<double>(tiles);
    const Index sample = std::lower_bound(work.begin(), work.end() - 1, due) - work.begin();
    ends[tile] = share_of(pairs, sample, samples).end;
  }
  return ends;
}

}  // namespace

List<Range> cut_tiles(const SpgemmPatterns& patterns, Form form, const TraversalPlan& plan,
                      const Profile& profile) {
  const Pattern& driver = patterns.driver;
  const List<Index> ends = plan.tiling == Tiling::uniform
                               ? uniform_ends(driver.entries(), plan.tiles)
                               : balanced_ends(patterns, plan, profile);

  List<Range> tiles;
  tiles.reserve(ends.size());
  Index begin = 0;
  for (Index end : ends) {
    if (end <= begin) continue;
    if (form == Form::saxpy) end = driver.line_entries(driver.line_of_entry(end - 1)).end;
    tiles.push_back({std::exchange(begin, end), end});
  }
  return tiles;
}

}  // namespace tessera
