#pragma once

// The one planner for products. Each method is offered the product as it is given and turned, and
// the least modelled time wins. What reads the result is a part of that time, so fusing a product
// into its reader never takes a better method away.

#include "plan/model/choice.hpp"
#include "plan/multiply/product.hpp"

namespace tessera {

// What becomes of a product's entries.
enum class Consumer {
  stored,       // by row, as a result or as the operand of the next product
  combined,     // with an old value or a cast, in the pass of the write-back
  accumulated,  // added by the semiring's monoid to a full vector
  reduced,      // summed, in all or along lines
  selected,     // tested by value, and stored by row if they pass
  narrowed,     // the same by position, which can be done before there are values
};

struct MultiplyPlan {
  Choice<Method> method;
  bool is_turned = false;  // the method computes B' A'
  double nanoseconds = 0;
};

// A product that is never built is computed in slabs of about this many terms.
Index terms_per_slab(Consumer consumer);

enum class Explain { no, yes };

// The same product, forms, profile, settings and thread limit always give the same plan.
MultiplyPlan plan_multiply(const Product& product, Consumer consumer,
                           Explain explain = Explain::yes);

}  // namespace tessera
