#include "plan/spmv/direction_plan.hpp"

#include <cmath>

#include "plan/model/profile.hpp"
#include "plan/model/reuse.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/budget.hpp"
#include "runtime/threads.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// The lengths of at most this many rows are looked up.
constexpr Index most_samples = 128;

// Where a look-up costs as much as the work that it stands for, only so many and a part of the rest
// are made.
constexpr Index fewest_samples = 16;
constexpr Index items_per_sample = 8;

Index sample_size(Index items, Index most) {
  return std::min({items, fewest_samples + items / items_per_sample, most});
}

// The model is too rough to build a transpose for a smaller share of the time.
constexpr double least_saving = 0.25;

// Long rows meet at the same places, so a table of those is smaller than a list of the terms. A
// list this short is sorted in the first-level cache.
constexpr double shortest_hashed_row = 8;
constexpr double fewest_hashed_terms = 2048;

// Flags alone are cleared and counted many at a time, so this many cost less than a hashed term.
constexpr double flags_per_hashed_term = 64;

// What threads save on a push into lists mostly goes on searching rows and joining their results.
constexpr double shared_part_of_listing = 0.2;

// No walk over more places than this can be forced.
constexpr Index widest_forced = Index{1} << 26;

struct Costs {
  explicit Costs(const DirectionFacts& given)
      : facts(given),
        machine(profile()),
        entries(static_cast<double>(facts.A.matrix.entries())),
        inputs(static_cast<double>(facts.A.nrows())),
        outputs(static_cast<double>(facts.A.ncols())),
        frontier(static_cast<double>(facts.x.entries())),
        terms(count_terms()) {}

  double count_terms() const {
    if (facts.rows == nullptr || facts.x.is_full()) return entries * frontier / inputs;

    const Pattern& x = facts.x;
    const Index most = x.is_dense() ? 4 * most_samples : most_samples;
    const Index samples = facts.rows->is_hypersparse() && !x.is_dense()
                              ? sample_size(x.positions(), most)
                              : std::min(x.positions(), most);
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

  // A term reads or writes a dense vector at random, which is slow once that outgrows the cache.
  double term_cost(double places, bool is_fused) const {
    const bool fits =
        places * static_cast<double>(facts.place_bytes) <= machine.private_cache_bytes / 2.0;
    return (is_fused ? machine.kernel_term : machine.general_term) +
           (fits ? 0 : machine.cache_miss);
  }

  double listed_push() const { return frontier * machine.vector_row + terms * machine.sorted_term; }

  double dense_push() const {
    return frontier * machine.vector_row + terms * term_cost(outputs, facts.has_kernel) +
           outputs * machine.vector_place;
  }

  bool has_list() const {
    return facts.mask != nullptr && !facts.complement && !facts.mask->is_dense();
  }

  // The least that a pull costs.
  double passing() const {
    const double places = has_list() ? static_cast<double>(facts.mask->entries()) : outputs;
    return std::min(places, 16 * entries) * machine.vector_place;
  }

  // The columns that a pull starts on, and the entries that it looks at.
  struct Walk {
    double lines = 0;
    double entries = 0;
  };

  // Without the columns, the rows of a square matrix are the best guess at their lengths.
  Walk sample_walk() const {
    const Pattern* lines = facts.columns != nullptr ? facts.columns
                           : inputs == outputs      ? facts.rows
                                                    : nullptr;
    const Index places = has_list() ? facts.mask->entries() : facts.A.ncols();
    const Index samples = sample_size(places, 2 * most_samples);
    const double until_first_term = facts.stops_early ? entries / std::max(terms, 1.0) : entries;

    Walk walk;
    for (Index sample = 0; sample < samples; ++sample) {
      const Index k = sample * (places / samples);
      const Index place = has_list() ? facts.mask->columns[k] : k;
      if (facts.mask != nullptr && (facts.mask->find(0, place) != absent) == facts.complement)
        continue;

      const double length = lines != nullptr && (has_list() || !lines->is_hypersparse())
                                ? static_cast<double>(lines->row_entries(place).size())
                                : entries / outputs;
      const double weight = static_cast<double>(places) / static_cast<double>(samples);
      walk.lines += weight * std::min(length, 1.0);
      walk.entries += weight * std::min(length, until_first_term);
    }

    // A sample misses the few long lines of a skewed matrix.
    if (facts.mask == nullptr && !facts.stops_early) walk.entries = entries;
    return walk;
  }

  double searching(const Walk& walk) const {
    return facts.x.is_dense() ? 0 : walk.entries * machine.search_step * std::log2(frontier + 1);
  }

  double spreading() const { return inputs * machine.clear_byte + frontier; }

  double pull(const Walk& walk) const {
    const double term =
        term_cost(facts.stops_early ? 0 : inputs, facts.has_kernel || facts.stops_early);
    return passing() + walk.lines * machine.vector_row + walk.entries * term +
           std::min(searching(walk), spreading());
  }

  double transpose() const {
    const bool needs_only_check =
        facts.A.matrix.is_iso() && may_be_symmetric(*facts.A.matrix.pattern);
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
    if (costs.facts.place_bytes == 1 && costs.outputs < flags_per_hashed_term * costs.terms)
      own = {PushKind::dense, "the terms pay for a pass over flags alone"};
  }

  const Choice<PushKind> chosen = unless_forced(Setting::push, own);
  return chosen == PushKind::dense && costs.facts.A.ncols() > widest_forced ? own : chosen;
}

}  // namespace

DirectionPlan plan_direction(const DirectionFacts& facts) {
  const Costs costs(facts);
  const double push = std::min(costs.listed_push(), costs.dense_push());

  // A small step is not worth the sample.
  const bool may_pull =
      facts.rows == nullptr || costs.passing() < push || forced_number(Setting::direction);
  const Costs::Walk walk = may_pull ? costs.sample_walk() : Costs::Walk{};
  const double pull = costs.pull(walk);

  DirectionPlan plan;
  const Direction better = push <= pull ? Direction::push : Direction::pull;
  plan.direction = {better, "the least modelled work"};

  if (better == Direction::push ? facts.rows == nullptr : facts.columns == nullptr) {
    const Direction other = better == Direction::push ? Direction::pull : Direction::push;
    const double saving = std::abs(push - pull);

    if (saving < least_saving * std::max(push, pull)) {
      plan.direction = {other, "the other would save too little to be worth a transpose"};
    } else if (!has_paid(transpose_account(facts.A.matrix), saving, costs.transpose())) {
      plan.direction = {other, "until reuse pays for a transpose or a symmetry check"};
      plan.regret = saving;
    } else {
      plan.direction.reason = "products have lost as much as the transpose costs";
    }
  }

  if (facts.x.positions() <= widest_forced)
    plan.direction = unless_forced(Setting::direction, plan.direction);
  plan.accumulator = choose_accumulator(costs);
  plan.spreads_vector = costs.spreading() < costs.searching(walk);
  plan.terms = static_cast<Index>(std::min(costs.terms, costs.entries));
  plan.nanoseconds = plan.direction == Direction::push ? push : pull;

  // Every thread of a push passes every row, so more threads than a row has entries gain nothing.
  const double most_threads = std::max(1.0, std::round(costs.terms / costs.frontier));
  const double shared = plan.accumulator == PushKind::dense ? push : push * shared_part_of_listing;
  plan.threads = static_cast<int>(std::min<double>(threads_for(shared), most_threads));

  const double most_copies =
      1 + costs.terms / costs.outputs / threshold::spmv::terms_per_copied_place;
  const int available = threads_for(shared);
  if (thrift() == Thrift::none)
    plan.copies = static_cast<int>(std::min<double>(available, most_copies));
  plan.threads_per_copy = std::min(available / plan.copies, plan.threads);
  return plan;
}

bool pays_for_copies(const DirectionPlan& plan, int threads, Index width) {
  return thrift() == Thrift::none &&
         (threads - 1) * width <= threshold::spmv::copied_places_per_atomic * plan.terms;
}

void explain_plan(const DirectionPlan& plan) {
  if (!explaining()) return;
  explain_choice(Setting::direction, plan.direction);
  if (plan.direction == Direction::push) explain_choice(Setting::push, plan.accumulator);
}

}  // namespace tessera
