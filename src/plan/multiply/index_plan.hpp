#pragma once

// The kernels take 32-bit indices and offsets, and dense tables that span a dimension. These choose
// the two ways to bring a product that lacks those to them, before any method is chosen.

#include "algebra/index_op.hpp"
#include "plan/multiply/multiply_plan.hpp"

namespace tessera {

// The i, k and j of A(i,k) B(k,j).
enum class Dimension { rows, inner, columns };

// The one whose indices a positional multiply gives.
std::optional<Dimension> dimension_given(const BinaryOp& multiply);

// Renumbering. The operand with more entries leads: its indices in use are numbered, and the other
// operand and the mask follow.
struct RenumberingPlan {
  bool A_leads;
  Index least_huge;  // a dimension of this size or more is numbered

  bool numbers(Index dimension) const { return dimension >= least_huge; }
};

// None unless it pays, in this product or with what earlier ones have lost. That loss is noted.
std::optional<RenumberingPlan> plan_renumbering(const Product& product, Consumer consumer);

// Whether a select keeps the same entries after rows and columns have been numbered alike.
bool survives_renumbering(const BoundIndexOp& test);

// Slabs, for 64-bit offsets beside 32-bit columns.
struct SlabPlan {
  Index most_entries;

  bool cuts(const Pattern& pattern) const;
};

std::optional<SlabPlan> plan_slabs(const Product& product, Consumer consumer);

// Whether it is an SpMM whose result is worth a value for each place.
bool has_dense_result(const Product& product);

}  // namespace tessera
