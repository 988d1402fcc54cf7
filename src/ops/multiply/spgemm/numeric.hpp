#pragma once

// The numeric phase of Gustavson's method: it adds up the terms of each row, in the pattern that
// the symbolic phase has found.

#include "ops/multiply/spgemm/operands.hpp"
#include "plan/spgemm/row_plan.hpp"
#include "runtime/function_ref.hpp"

namespace tessera {

// The values of some whole rows.
struct ValueTile {
  size_t number;
  int thread;
  Range entries;
  const std::byte* values;
};

// For a product whose M was found by symbolic_phase(), so that each of its entries has a term. B is
// by row.
class NumericPhase {
 public:
  explicit NumericPhase(const SpgemmOperands& product);

  Matrix build() const;

  // Whether the values are worth streaming: they differ, and would not stay in the cache.
  bool is_large() const;

  // Hands over every `step`-th tile as it is finished, and keeps none. Which thread has which tile
  // is the same in each run, unless the schedule is dynamic.
  void stream(Schedule schedule, size_t step, FunctionRef<void(const ValueTile&)> take) const;

  const PatternPtr& pattern() const { return product_.M; }
  const Type* type() const { return product_.arithmetic.type(); }
  size_t streamed_tiles() const;
  int threads() const { return plan_.threads; }

 private:
  SpgemmOperands product_;
  RowPlan plan_;
};

}  // namespace tessera
