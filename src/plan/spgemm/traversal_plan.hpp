#pragma once

#include "kernels/spgemm/masked.hpp"
#include "plan/model/choice.hpp"
#include "plan/model/profile.hpp"
#include "plan/spgemm/features.hpp"

namespace tessera {

// How to run one form's traversal.
struct TraversalPlan {
  Choice<Iteration> iteration;
  Choice<double> kappa;
  Choice<Index> merge_limit;
  Choice<AccumulatorKind> accumulator;
  Choice<MarkerWidth> marker;
  Choice<Tiling> tiling;
  Choice<Index> tiles;
  Choice<Schedule> schedule;
  bool uses_bit_rows = false;
  int threads = 1;

  TraversalRules<Index> rules{};
  double nanoseconds = 0;  // modelled, on one thread

  size_t marker_bits() const {
    return marker == MarkerWidth::bits1 ? 1 : 4 << static_cast<int>(marker.value);
  }
  size_t marker_bytes() const { return (marker_bits() + 7) / 8; }
};

struct TraversalTask {
  Form form;
  bool symmetric;
  bool count_only;
  double other_nanoseconds;    // spent on the matches
  bool intersects = false;     // by VP2INTERSECT
  bool uses_bit_rows = false;  // the features count words
};

TraversalPlan plan_traversal(const TraversalFeatures& features, const TraversalTask& task,
                             const Profile& profile);

// The modelled work of one pair under a traversal's rules.
struct PairCost {
  double nanoseconds = 0;  // with a dense accumulator, marking aside
  double scanned = 0;      // indices looked up in the accumulator
  bool swapped = false;
};

PairCost pair_cost(PairLengths pair, const TraversalRules<Index>& rules, const Profile& profile);

}  // namespace tessera
