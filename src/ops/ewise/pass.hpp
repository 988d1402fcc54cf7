#pragma once

#include "ops/ewise/formula.hpp"
#include "ops/ewise/members.hpp"
#include "runtime/threads.hpp"

namespace tessera {

// A step's entries at some consecutive positions. Where it has none, the value is a valid one of
// no meaning.
struct Lanes {
  const void* values;
  const uint8_t* present;  // null if all are
};

// One walk over the places where a step may have entries, a block at a time.
class Pass {
 public:
  // The step must not be empty.
  Pass(const Formula& formula, Term result);

  const Formula& formula() const { return formula_; }
  const Step& result() const { return formula_[result_]; }
  const PatternPtr& domain() const { return domain_.pattern; }

  // Which of the domain's positions a pattern has, if that is known without a search.
  const Selection* share_of(const Pattern& pattern) const { return domain_.share_of(pattern); }

  // Of a region's rows and columns, which a step has.
  struct RegionTest {
    Term term;
    Members rows;
    Members columns;
  };

  const RegionTest& test_of(Term region) const;

  // Whether the result has just the entries of the domain.
  bool fills_domain() const;

  // Whether a matrix keeps the value for each place of the domain at the same position.
  bool is_aligned(const Pattern& pattern) const {
    return &pattern == domain().get() || (pattern.is_dense() && domain()->is_dense());
  }

  // Whether the result is worked out without calling a user's function, and with `values` read only
  // at the positions in hand. If so, the result may go there, and the walk cannot fail halfway.
  bool may_overwrite(const Values& values) const;

  // The domain's positions, in parts that threads can take. They begin where blocks do. The
  // consumer may add a time of its own to each position.
  Chunks chunks(double nanoseconds_to_take = 0) const;

  // Calls take(chunk, positions, lanes) for each block. Nothing is allocated after the first.
  // Lanes may be worked out in their places in `fresh`, an array that no step reads, unless the
  // last is a binary operator.
  using Consumer = FunctionRef<void(size_t chunk, Range positions, Lanes lanes)>;
  void run(const Chunks& chunks, bool wants_values, Consumer take, Values* fresh = nullptr) const;

 private:
  // How many positions each step takes at a time.
  Index stretch() const;

  const Formula& formula_;
  Term result_;
  Domain domain_;
  ScratchList<RegionTest> regions_;
};

// Whether a pattern's rows are long enough to be taken as runs, and not position by position.
bool has_long_rows(const Pattern& pattern, Index shortest);

}  // namespace tessera
