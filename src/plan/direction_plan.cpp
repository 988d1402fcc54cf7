#include "plan/direction_plan.hpp"

#include <cmath>

#include "plan/profile.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

// The lengths of at most this many rows are looked up.
constexpr Index most_samples = 128;

// The model is too rough to build a transpose for a smaller share of the time.
constexpr double least_saving = 0.25;

// Long rows meet at the same places, so a table of those is smaller than a list of the terms. A list
// this short is sorted in the first-level cache.
constexpr double shortest_hashed_row = 8;
constexpr double fewest_hashed_terms = 2048;

// A dense accumulator cannot be forced on more places than this.
constexpr Index widest_forced = Index{1} << 26;

struct Costs {
  explicit Costs(const DirectionFacts& given)
      : facts(given),
        machine(profile(active_isa())),
        entries(static_cast<double>(facts.A.matrix.entries())),
        inputs(static_cast<double>(facts.A.nrows())),
        outputs(static_cast<double>(facts.A.ncols())),
        frontier(static_cast<double>(facts.x.entries())),
        terms(count_terms()) {}

  double count_terms() const {
    if (facts.rows == nullptr || facts.x.is_full()) return entries * frontier / inputs;

    const Pattern& x = facts.x;
    const Index samples = std::min(x.positions(), x.is_dense() ? 4 * most_samples : most_samples);
    const Index stride = x.positions() / samples;
    double found = 0;
    double lengths = 0;
    for (Index sample = 0; sample < samples; ++sample) {
      const Index position = sample * stride;
      if (x.is_dense() && x.flags[position] == 0) continue;
      lengths += facts.rows->row_entries(x.is_dense() ? position : x.columns[position]).size();
      ++found;
    }
    return frontier * (found > 0 ? lengths / found : entries / inputs);
  }

  double listed_push() const { return frontier * machine.vector_row + terms * machine.sorted_term; }

  double dense_push() const {
    const double term = facts.has_kernel ? machine.kernel_term : machine.general_term;
    return frontier * machine.vector_row + terms * term + outputs * machine.vector_place;
  }

  double allowed() const {
    if (facts.mask == nullptr) return outputs;
    const auto masked = static_cast<double>(facts.mask->entries());
    return facts.complement ? outputs - masked : masked;
  }

  // The entries that a pull looks at. One in entries / terms of them is a term.
  double visited() const {
    const double all = entries * allowed() / outputs;
    return facts.stops_early ? std::min(all, allowed() * entries / std::max(terms, 1.0)) : all;
  }

  double searching() const {
    return facts.x.is_dense() ? 0 : visited() * machine.search_step * std::log2(frontier + 1);
  }

  double spreading() const { return inputs * machine.clear_byte + frontier; }

  double pull() const {
    const bool has_list = facts.mask != nullptr && !facts.complement && !facts.mask->is_dense();
    const double places = std::min(has_list ? allowed() : outputs, 16 * entries);
    const double term = facts.has_kernel || facts.stops_early ? machine.kernel_term : machine.general_term;
    return places * machine.vector_place + std::min(allowed(), entries) * machine.vector_row +
           visited() * term + std::min(searching(), spreading());
  }

  double transpose() const {
    const Symmetry symmetry = facts.A.matrix.pattern->symmetry;
    const bool needs_only_check = facts.A.matrix.is_iso() && symmetry == Symmetry::unknown;
    return entries * (needs_only_check ? machine.symmetry_entry : machine.transpose_entry);
  }

  const DirectionFacts& facts;
  const Profile& machine;
  double entries;
  double inputs;
  double outputs;
  double frontier;
  double terms;
};

Choice<PushKind> choose_accumulator(const Costs& costs) {
  Choice<PushKind> own{PushKind::sort, "the terms are few beside the places"};
  if (costs.dense_push() < costs.listed_push()) {
    own = {PushKind::dense, "the terms pay for a pass over the places"};
  } else if (costs.terms > std::max(fewest_hashed_terms, shortest_hashed_row * costs.frontier)) {
    own = {PushKind::hash, "the rows are long, and few beside the places"};
  }

  const Choice<PushKind> chosen = unless_forced(Setting::push, own);
  return chosen == PushKind::dense && costs.facts.A.ncols() > widest_forced ? own : chosen;
}

}  // namespace

DirectionPlan plan_direction(const DirectionFacts& facts) {
  const Costs costs(facts);
  const double push = std::min(costs.listed_push(), costs.dense_push());
  const double pull = costs.pull();

  DirectionPlan plan;
  const Direction better = push <= pull ? Direction::push : Direction::pull;
  plan.direction = {better, "the least modelled work"};

  if (better == Direction::push ? facts.rows == nullptr : !facts.has_columns) {
    const Direction other = better == Direction::push ? Direction::pull : Direction::push;
    const double saving = std::abs(push - pull);

    if (saving < least_saving * std::max(push, pull)) {
      plan.direction = {other, "the other would save too little to be worth a transpose"};
    } else if (facts.A.matrix.pattern->regret + saving < costs.transpose()) {
      plan.direction = {other, "until reuse pays for a transpose or a symmetry check"};
      plan.regret = saving;
    } else {
      plan.direction.reason = "products have lost as much as the transpose costs";
    }
  }

  plan.direction = unless_forced(Setting::direction, plan.direction);
  plan.accumulator = choose_accumulator(costs);
  plan.spreads_vector = costs.spreading() < costs.searching();
  plan.terms = static_cast<Index>(std::min(costs.terms, costs.entries));
  plan.nanoseconds = plan.direction == Direction::push ? push : pull;

  // Every thread of a push passes every row, so more threads than a row has entries gain nothing.
  const double most_threads = std::max(2.0, costs.terms / costs.frontier);
  plan.threads = static_cast<int>(std::min<double>(threads_for(push), most_threads));
  return plan;
}

void explain_plan(const DirectionPlan& plan) {
  if (!explaining()) return;
  explain_choice(Setting::direction, plan.direction);
  if (plan.direction == Direction::push) explain_choice(Setting::push, plan.accumulator);
}

}  // namespace tessera
