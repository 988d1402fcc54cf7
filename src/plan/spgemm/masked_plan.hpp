#pragma once

#include "plan/spgemm/traversal_plan.hpp"

namespace tessera {

struct MaskedPlan {
  Choice<Form> form;
  bool symmetric = false;
  bool uses_strips = false;  // in place of the traversal, which then gives only the tiles
  TraversalPlan traversal;
  Choice<Output> output;

  bool narrow_values = false;   // worth trying
  bool keep_transpose = false;  // of B, if one has to be computed

  // What a derived form that is not yet worth building would have saved, in nanoseconds.
  double regret = 0;

  // For the explanation: each form's modelled nanoseconds, with all it has to prepare.
  double saxpy_nanoseconds = 0;
  double dot_nanoseconds = 0;
};

// The same features, profile, settings and thread limit always give the same plan.
MaskedPlan plan_masked(const MaskedFeatures& features, const Profile& profile);

void explain_plan(const MaskedPlan& plan);

}  // namespace tessera
