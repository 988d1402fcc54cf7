#include "plan/spgemm/masked_plan.hpp"

#include "plan/model/reuse.hpp"
#include "runtime/explain.hpp"

namespace tessera {
namespace {

// A derived form takes memory, so it is built only to save at least this share of each run.
constexpr double least_saving = 0.1;

// Nor is it kept if it is cheap beside the product that it serves.
constexpr double least_kept_share = 1.0 / 3;

struct Candidate {
  Form form;
  bool symmetric;
  JoinPlan join;
  double preparation;

  double total() const { return preparation + join.nanoseconds; }
};

double preparation_of(const JoinFeatures& join, const Profile& profile) {
  return static_cast<double>(join.to_transpose) * profile.transpose_entry +
         static_cast<double>(join.to_mirror) * profile.symmetry_entry;
}

Candidate saxpy_candidate(const ProductFeatures& features, const Profile& profile) {
  const double on_matches =
      features.terms * (features.counts_only ? profile.saxpy_count : profile.saxpy_term) +
      static_cast<double>(features.dot.pairs) * profile.saxpy_slot;
  return {Form::saxpy, false,
          plan_join(features.saxpy, {Form::saxpy, false, false, on_matches}, profile),
          preparation_of(features.saxpy, profile)};
}

Candidate dot_candidate(const ProductFeatures& features, bool symmetric, const Profile& profile) {
  double on_matches = features.counts_only ? 0 : features.terms * profile.dot_term;
  double preparation = preparation_of(features.dot, profile);

  if (symmetric) {
    on_matches +=
        std::min(features.terms, static_cast<double>(features.dot.pairs)) / 2 * profile.mirror;
    preparation += static_cast<double>(features.symmetry_unchecked) * profile.symmetry_entry;
  }

  const JoinTask task{Form::dot, symmetric, features.counts_only, on_matches};
  return {Form::dot, symmetric, plan_join(features.dot, task, profile), preparation};
}

// Bytes take a pass to make. They pay in a smaller transpose, or in the cache if each is used
// often.
bool should_narrow(const ProductFeatures& features, const Candidate& chosen) {
  if (const auto when = forced<When>(Setting::narrow)) return when == When::always;

  const bool turns_b = chosen.preparation > 0;
  const auto entries = static_cast<double>(features.saxpy.pairs + features.b_entries);
  return turns_b ? 2 * features.b_entries >= features.saxpy.pairs : features.terms > 2 * entries;
}

Choice<Output> choose_output(const ProductFeatures& features) {
  if (features.terms > static_cast<double>(features.dot.pairs) / 2) {
    return {Output::aligned, "much of the mask should get an entry"};
  }
  return {Output::listed, "little of the mask should get an entry"};
}

}  // namespace

ProductPlan plan_product(const ProductFeatures& features, const Profile& profile) {
  const Candidate saxpy = saxpy_candidate(features, profile);
  const Candidate dot = dot_candidate(features, false, profile);
  const Candidate symmetric =
      features.looks_symmetric ? dot_candidate(features, true, profile) : dot;

  const auto form = forced<Form>(Setting::form);
  const bool must_be_symmetric =
      symmetric.symmetric && form != Form::saxpy && is_forced(Setting::symmetry, When::always);

  // The best for this one product, and the best once its derived forms exist.
  const Candidate* now = must_be_symmetric ? &symmetric : (form == Form::dot ? &dot : &saxpy);
  const Candidate* later = now;
  const auto priced = [&](const Candidate* candidate) {
    return price_of(features.transpose, candidate->preparation) + candidate->join.nanoseconds;
  };
  for (const Candidate* candidate : {&dot, &symmetric}) {
    if (form == Form::saxpy || must_be_symmetric) break;
    if (priced(candidate) < priced(now)) now = candidate;
    if (candidate->join.nanoseconds < later->join.nanoseconds) later = candidate;
  }

  ProductPlan plan;
  const Candidate* chosen = now;
  const char* reason = "the least modelled work";

  const double saving = now->join.nanoseconds - later->join.nanoseconds;
  if (saving > least_saving * now->join.nanoseconds) {
    if (has_paid(features.transpose, saving, later->preparation)) {
      chosen = later;
      reason = "earlier products lost as much as its derived forms cost to build";
    } else {
      plan.regret = saving;
      reason = "the least modelled work, until reuse pays for a transpose or a symmetry check";
    }
  }

  plan.form = {chosen->form, form || must_be_symmetric ? "forced" : reason};
  plan.symmetric = chosen->symmetric;
  plan.join = chosen->join;
  plan.output = unless_forced(Setting::output, choose_output(features));
  plan.keep_transpose =
      chosen != now || chosen->preparation > least_kept_share * chosen->join.nanoseconds;
  plan.narrow_values = should_narrow(features, *chosen);
  plan.saxpy_nanoseconds = saxpy.total();
  plan.dot_nanoseconds = std::min(dot.total(), symmetric.total());
  return plan;
}

void explain_plan(const ProductPlan& plan) {
  const JoinPlan& join = plan.join;

  explain("  modelled on one thread: saxpy %.3g ms, dot %.3g ms; running on %d thread%s",
          plan.saxpy_nanoseconds / 1e6, plan.dot_nanoseconds / 1e6, join.threads,
          join.threads == 1 ? "" : "s");
  explain_choice(Setting::form, plan.form);
  if (plan.symmetric)
    explain_choice("symmetry", "used", "one intersection gives C(i,j) and C(j,i)");

  explain_choice(Setting::iteration, join.iteration);
  if (join.iteration == Iteration::hybrid || join.iteration == Iteration::longer) {
    explain_choice(Setting::kappa, join.kappa);
    explain_choice(Setting::merge_limit, join.merge_limit);
  }
  if (join.iteration != Iteration::merge && join.iteration != Iteration::coiterate) {
    explain_choice(Setting::accumulator, join.accumulator);
    explain_choice(Setting::marker_bits, join.marker);
  }

  explain_choice(Setting::tiles, join.tiles);
  explain_choice(Setting::tiling, join.tiling);
  explain_choice(Setting::schedule, join.schedule);
}

}  // namespace tessera
