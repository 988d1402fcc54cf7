#pragma once

#include "plan/spgemm/traversal_plan.hpp"
#include "storage/compressed.hpp"

namespace tessera {

// The patterns of a traversal, as in kernels/spgemm/masked.hpp. It does not keep them alive.
struct SpgemmPatterns {
  SpgemmPatterns(const CompressedPattern& driving, const CompressedPattern& holding,
                 const CompressedPattern& visiting)
      : driver(*driving), held(*holding), visited(*visiting) {}

  const Pattern& driver;
  const Pattern& held;
  const Pattern& visited;
};

// Cuts the driver's entries into at most plan.tiles ranges, none empty. Uniform tiles have equally
// many entries, and balanced ones equally much modelled work. A saxpy tile owns its rows of the
// result, so it ends where a row does.
List<Range> cut_tiles(const SpgemmPatterns& patterns, Form form, const TraversalPlan& plan,
                      const Profile& profile);

}  // namespace tessera
