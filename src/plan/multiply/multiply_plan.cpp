#include "plan/multiply/multiply_plan.hpp"

#include <array>
#include <cinttypes>
#include <cmath>

#include "plan/multiply/costs.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/budget.hpp"

namespace tessera {
namespace {

// A set of settings, or of consumers.
template <class... Members>
constexpr uint64_t set_of(Members... members) {
  return (0 | ... | (uint64_t{1} << static_cast<int>(members)));
}

struct Candidate {
  Method method;
  CostModel* cost;

  // It never takes less, so it is not even costed once another is below this.
  double Profile::*setup;

  // The consumers that take its entries as they are finished, and need no pass of their own.
  uint64_t fuses_with;

  // A forced setting asks for the method whose variants it names, and some rule others out.
  uint64_t asked_for_by;
  uint64_t ruled_out_by;
};

constexpr uint64_t readers = set_of(Consumer::reduced, Consumer::selected, Consumer::narrowed);
constexpr uint64_t write_backs = set_of(Consumer::combined, Consumer::accumulated);
constexpr uint64_t any_consumer = readers | write_backs;

constexpr uint64_t of_spmv =
    set_of(Setting::direction, Setting::push, Setting::format, Setting::pack);
constexpr uint64_t of_spmm = set_of(Setting::blocks, Setting::order, Setting::slice, Setting::pack);

constexpr uint64_t form = set_of(Setting::form);
constexpr uint64_t form_or_rows = set_of(Setting::form, Setting::row_accumulator);
constexpr uint64_t form_or_width = set_of(Setting::form, Setting::index_bits);

// In the order of their setup. The first wins a tie.
constexpr Candidate candidates[] = {
    {Method::empty, cost_of_empty, nullptr, any_consumer, 0, 0},
    {Method::hop, cost_of_hop, nullptr, 0, 0, form},
    {Method::outer, cost_of_outer, &Profile::vector_setup, any_consumer, 0, form_or_rows},
    {Method::spmv, cost_of_spmv, &Profile::vector_setup, set_of(Consumer::accumulated), of_spmv,
     form},
    {Method::diagonal, cost_of_diagonal, &Profile::vector_setup,
     write_backs | set_of(Consumer::reduced), 0, form_or_rows},
    {Method::gather, cost_of_gather, &Profile::vector_setup, 0, 0, form_or_rows},
    {Method::gemv, cost_of_gemv, &Profile::vector_setup, 0, 0, form},
    {Method::sddmm, cost_of_sddmm, &Profile::vector_setup, 0, of_spmm, form_or_width},
    {Method::spmm, cost_of_spmm, &Profile::vector_setup, readers, of_spmm, form_or_width},
    {Method::filled, cost_of_filled, &Profile::spgemm_setup, any_consumer, 0, form_or_rows},
    {Method::batch, cost_of_batch, &Profile::spgemm_setup, 0, 0, form_or_rows},
    {Method::masked, cost_of_masked, &Profile::spgemm_setup, readers, 0, 0},
    {Method::gustavson, cost_of_gustavson, &Profile::spgemm_setup, readers, 0, 0},
};

// A method cannot be forced if it would take this long, and this many times as long as the best.
constexpr double longest_forced = 2e9;
constexpr double slowest_forced = 100;

double cost_of_consumer(Consumer consumer, const Candidate& candidate, const Orientation& way,
                        const Estimate& result, const Profile& costs) {
  const bool fuses = (candidate.fuses_with & set_of(consumer)) != 0 &&
                     (result.streams_values || consumer == Consumer::narrowed);

  double nanoseconds = 0;
  if (consumer != Consumer::stored && !fuses) {
    // The result is written, and read again.
    nanoseconds +=
        (result.positions + (consumer == Consumer::accumulated ? way.places() : result.positions)) *
        costs.pass_place;
  }

  if (way.is_turned && consumer != Consumer::reduced) {
    nanoseconds += result.positions * (result.is_dense ? costs.turn_place : costs.transpose_entry);
  }
  return nanoseconds;
}

// In the better of its two orientations.
[[gnu::always_inline]] inline std::optional<MultiplyPlan> plan_for(
    const Candidate& candidate, const std::array<Orientation, 2>& ways, Consumer consumer,
    const Profile& costs) {
  std::optional<MultiplyPlan> best;
  for (const Orientation& way : ways) {
    const std::optional<Estimate> estimate = candidate.cost(way, costs);
    if (!estimate) continue;

    const double total =
        estimate->nanoseconds + cost_of_consumer(consumer, candidate, way, *estimate, costs);
    if (!best || total < best->nanoseconds)
      best = {{candidate.method, "the least modelled work"}, way.is_turned, total};
  }
  return best;
}

void explain_product(const Product& product, Consumer consumer) {
  constexpr const char* titles[] = {"product",
                                    "product",
                                    "product, added to its output",
                                    "product, fused with the reduce that reads it",
                                    "product, fused with the select that reads it",
                                    "product, fused with the select that reads it"};
  const char* mask = !product.mask                  ? "no mask"
                     : product.mask_rule.complement ? "a complemented mask"
                                                    : "a mask";

  explain("%s: %" PRIu64 "x%" PRIu64 " with %" PRIu64 " entries times %" PRIu64 "x%" PRIu64
          " with %" PRIu64 ", %s",
          titles[static_cast<size_t>(consumer)], product.A.nrows(), product.A.ncols(),
          product.A.matrix.entries(), product.B.nrows(), product.B.ncols(),
          product.B.matrix.entries(), mask);
}

void explain_candidate(const MultiplyPlan& plan) {
  explain("  %-12s %-10s %.3g ms on one thread%s", "candidate",
          setting_word(Setting::method, static_cast<int>(plan.method.value)),
          plan.nanoseconds / 1e6, plan.is_turned ? ", transposed" : "");
}

}  // namespace

// What a select keeps of each slab has to be copied together, so it takes small ones only for
// memory's sake.
Index terms_per_slab(Consumer consumer) {
  constexpr Index least = threshold::spgemm::least_terms_per_slab;
  if (thrift() != Thrift::none || is_forced(Setting::fuse, When::always)) return least;

  const Index affordable =
      std::max<Index>(least, budget_bytes() / threshold::spgemm::budget_bytes_per_term);
  return consumer == Consumer::selected
             ? affordable
             : std::min(affordable, threshold::spgemm::terms_per_summed_slab);
}

MultiplyPlan plan_multiply(const Product& product, Consumer consumer, Explain explain) {
  const bool explains = explain == Explain::yes && explaining();
  if (explains) explain_product(product, consumer);

  const Profile& costs = profile();
  const ProductFacts facts(product);
  const std::array ways{Orientation(facts, false), Orientation(facts, true)};
  const std::optional<Method> named = forced<Method>(Setting::method);
  const uint64_t settings = forced_settings;

  MultiplyPlan best{{Method::gustavson, "it takes any product"}, false, HUGE_VAL};
  std::optional<MultiplyPlan> asked_for;

  // Unrolled, each cost model is a direct call, which the smallest products feel.
#pragma GCC unroll 16
  for (const Candidate& candidate : candidates) {
    if ((settings & candidate.ruled_out_by) != 0 && named != candidate.method) continue;

    const bool is_wanted =
        named ? named == candidate.method : (settings & candidate.asked_for_by) != 0 && !asked_for;
    const bool is_outbid = candidate.setup != nullptr && best.nanoseconds <= costs.*candidate.setup;
    if (is_outbid && settings == 0 && !explains) break;

    const std::optional<MultiplyPlan> plan = plan_for(candidate, ways, consumer, costs);
    if (!plan) continue;

    if (explains) explain_candidate(*plan);
    if (is_wanted) asked_for = plan;
    if (!is_outbid && plan->nanoseconds < best.nanoseconds) best = *plan;

    // No other method need cope with an operand that has no entries.
    if (candidate.method == Method::empty) break;
  }

  if (asked_for &&
      asked_for->nanoseconds < std::max(longest_forced, slowest_forced * best.nanoseconds)) {
    best = *asked_for;
    best.method.reason = "forced";
  }

  if (explains) explain_choice(Setting::method, best.method);
  return best;
}

}  // namespace tessera
