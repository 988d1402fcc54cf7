#pragma once

// When each method of a product applies, and what it costs. Costs are modelled nanoseconds on one
// thread. They need only be good enough to tell the methods apart: each method then plans its own
// variants from finer samples.

#include "plan/model/profile.hpp"
#include "plan/multiply/facts.hpp"

namespace tessera {

struct Estimate {
  double nanoseconds;

  // What the consumer gets: so many positions, in a dense layout or a compressed one.
  double positions;
  bool is_dense = false;

  // If not, it is too small for that, and a reader gets its values only when all are built.
  bool streams_values = true;
};

// Each gives nothing where its method does not apply.
using CostModel = std::optional<Estimate>(const Orientation& way, const Profile& costs);

CostModel cost_of_empty;
CostModel cost_of_hop;
CostModel cost_of_filled;
CostModel cost_of_diagonal;
CostModel cost_of_outer;
CostModel cost_of_gather;
CostModel cost_of_spmv;
CostModel cost_of_gemv;
CostModel cost_of_batch;
CostModel cost_of_spmm;
CostModel cost_of_sddmm;
CostModel cost_of_masked;
CostModel cost_of_gustavson;

}  // namespace tessera
