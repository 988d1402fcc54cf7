#include "ops/ewise/pass.hpp"

#include "ops/ewise/evaluator.hpp"
#include "plan/thresholds/ewise.hpp"
#include "runtime/error.hpp"
#include "runtime/topology.hpp"

namespace tessera {

Pass::Pass(const Formula& formula, Term result)
    : formula_(formula), result_(result), domain_(formula.domain(formula[result].support)) {
  const Index questions = domain()->positions();
  for (Term term = 0; term <= result; ++term) {
    const auto* region = std::get_if<Region>(&formula[term].detail);
    if (region == nullptr || formula[term].is_complete()) continue;

    RegionTest test{term,
                    {region->rows, formula.shape().nrows, questions},
                    {region->columns, formula.shape().ncols, questions}};
    regions_.push_back(std::move(test));
  }
}

const Pass::RegionTest& Pass::test_of(Term region) const {
  return *std::ranges::find(regions_, region, &RegionTest::term);
}

// Several sources make a dense domain larger than their union.
bool Pass::fills_domain() const {
  return result().fills_support && (!domain()->is_dense() || result().support.count() == 1);
}

bool has_long_rows(const Pattern& pattern, Index shortest) {
  return pattern.is_dense() ? pattern.ncols >= shortest
                            : pattern.entries() >= shortest * pattern.lines();
}

bool Pass::may_overwrite(const Values& values) const {
  for (Term term = 0; term <= result_; ++term) {
    const Step& step = formula_[term];
    const auto* A = std::get_if<Matrix>(&step.detail);
    const auto* spread = std::get_if<Spread>(&step.detail);
    if (step.calls_user_code() || (spread != nullptr && spread->vector.values.get() == &values))
      return false;
    if (A != nullptr && A->values.get() == &values && !is_aligned(*A->pattern)) return false;
  }
  return true;
}

Index Pass::stretch() const {
  if (domain()->positions() < threshold::formula::fewest_stretched_blocks * block_size)
    return block_size;

  for (Term term = 0; term <= result_; ++term) {
    const Step& step = formula_[term];
    const auto* A = std::get_if<Matrix>(&step.detail);
    const auto* op = std::get_if<BinaryOp>(&step.detail);
    const bool needs_places = (A != nullptr && !is_aligned(*A->pattern)) ||
                              (op != nullptr && op->reads_position()) ||
                              step.kind == Step::Kind::spread || step.kind == Step::Kind::indexed ||
                              (step.kind == Step::Kind::region && !step.is_complete());
    if (needs_places || step.calls_user_code() || step.type->size > sizeof(double))
      return block_size;
  }
  return threshold::formula::blocks_per_stretch * block_size;
}

Chunks Pass::chunks(double nanoseconds_to_take) const {
  const double steps = threshold::formula::nanoseconds_per_step * static_cast<double>(result_ + 1);
  Chunks chunks(domain()->positions(), steps + nanoseconds_to_take);
  chunks.align(block_size);
  return chunks;
}

void Pass::run(const Chunks& chunks, bool wants_values, Consumer take, Values* fresh) const {
  // Only an iso matrix can have so many. Summing them would need no memory, but would never end.
  if (domain()->positions() > topology().memory_bytes) {
    fail(GrB_OUT_OF_MEMORY, "out of memory: no room for a result with %" PRIu64 " places",
         domain()->positions());
  }

  // These steps count on what their own lanes already hold.
  if (result().constant || result().calls_user_code()) fresh = nullptr;

  const Index length = stretch();
  ScratchList<Evaluator> evaluators;
  evaluators.reserve(chunks.threads());
  for (int thread = 0; thread < chunks.threads(); ++thread) {
    evaluators.emplace_back(*this, result_, wants_values, length);
  }

  const size_t size = wants_values ? result().type->size : 0;
  chunks.run_on_threads([&](size_t chunk, Range range, int thread) {
    for (Index first = range.begin; first < range.end; first += length) {
      const Index end = std::min(first + length, range.end);
      const Lanes lanes =
          evaluators[thread].evaluate({first, end}, fresh != nullptr ? fresh->at(first) : nullptr);

      for (Index k = 0; first + k < end; k += block_size) {
        take(chunk, {first + k, std::min(first + k + block_size, end)},
             {item_at(lanes.values, k, size), lanes.present ? lanes.present + k : nullptr});
      }
    }
  });
}

}  // namespace tessera
