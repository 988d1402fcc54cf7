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
  TraversalPlan traversal;
  double preparation;

  double total() const { return preparation + traversal.nanoseconds; }
};

double preparation_of(const TraversalFeatures& traversal, const Profile& profile) {
  return static_cast<double>(traversal.to_transpose) * profile.transpose_entry +
         static_cast<double>(traversal.to_mirror) * profile.symmetry_entry;
}

Candidate saxpy_candidate(const MaskedFeatures& features, const Profile& profile) {
  const double on_matches =
      features.terms * (features.counts_only ? profile.saxpy_count : profile.saxpy_term) +
      static_cast<double>(features.dot.pairs) * profile.saxpy_slot;
  return {Form::saxpy, false,
          plan_traversal(features.saxpy, {Form::saxpy, false, false, on_matches}, profile),
          preparation_of(features.saxpy, profile)};
}

Candidate dot_candidate(const MaskedFeatures& features, bool symmetric, const Profile& profile) {
  double on_matches = features.counts_only ? 0 : features.terms * profile.dot_term;
  double preparation = preparation_of(features.dot, profile);

  if (symmetric) {
    on_matches +=
        std::min(features.terms, static_cast<double>(features.dot.pairs)) / 2 * profile.mirror;
    preparation += static_cast<double>(features.symmetry_unchecked) * profile.symmetry_entry;
  }

  const TraversalTask task{Form::dot, symmetric, features.counts_only, on_matches};
  return {Form::dot, symmetric, plan_traversal(features.dot, task, profile), preparation};
}

// Bytes take a pass to make. They pay in a smaller transpose, or in the cache if each is used
// often.
bool should_narrow(const MaskedFeatures& features, const Candidate& chosen) {
  if (const auto when = forced<When>(Setting::narrow)) return when == When::always;

  const bool turns_b = chosen.preparation > 0;
  const auto entries = static_cast<double>(features.saxpy.pairs + features.b_entries);
  return turns_b ? 2 * features.b_entries >= features.saxpy.pairs : features.terms > 2 * entries;
}

Choice<Output> choose_output(const MaskedFeatures& features) {
  if (features.terms > static_cast<double>(features.dot.pairs) / 2) {
    return {Output::aligned, "much of the mask should get an entry"};
  }
  return {Output::listed, "little of the mask should get an entry"};
}

}  // namespace

MaskedPlan plan_masked(const MaskedFeatures& features, const Profile& profile) {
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
    return price_of(features.transpose, candidate->preparation) + candidate->traversal.nanoseconds;
  };
  for (const Candidate* candidate : {&dot, &symmetric}) {
    if (form == Form::saxpy || must_be_symmetric) break;
    if (priced(candidate) < priced(now)) now = candidate;
    if (candidate->traversal.nanoseconds < later->traversal.nanoseconds) later = candidate;
  }

  MaskedPlan plan;
  const Candidate* chosen = now;
  const char* reason = "the least modelled work";

  const double saving = now->traversal.nanoseconds - later->traversal.nanoseconds;
  if (saving > least_saving * now->traversal.nanoseconds) {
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
  plan.traversal = chosen->traversal;
  plan.output = unless_forced(Setting::output, choose_output(features));
  plan.keep_transpose =
      chosen != now || chosen->preparation > least_kept_share * chosen->traversal.nanoseconds;
  plan.narrow_values = should_narrow(features, *chosen);
  plan.saxpy_nanoseconds = saxpy.total();
  plan.dot_nanoseconds = std::min(dot.total(), symmetric.total());
  return plan;
}

void explain_plan(const MaskedPlan& plan) {
  const TraversalPlan& traversal = plan.traversal;

  explain("  modelled on one thread: saxpy %.3g ms, dot %.3g ms; running on %d thread%s",
          plan.saxpy_nanoseconds / 1e6, plan.dot_nanoseconds / 1e6, traversal.threads,
          traversal.threads == 1 ? "" : "s");
  explain_choice(Setting::form, plan.form);
  if (plan.symmetric)
    explain_choice("symmetry", "used", "one intersection gives C(i,j) and C(j,i)");

  explain_choice(Setting::iteration, traversal.iteration);
  if (traversal.iteration == Iteration::hybrid || traversal.iteration == Iteration::longer) {
    explain_choice(Setting::kappa, traversal.kappa);
    explain_choice(Setting::merge_limit, traversal.merge_limit);
  }
  if (traversal.iteration != Iteration::merge && traversal.iteration != Iteration::coiterate) {
    explain_choice(Setting::accumulator, traversal.accumulator);
    explain_choice(Setting::marker_bits, traversal.marker);
  }

  explain_choice(Setting::tiles, traversal.tiles);
  explain_choice(Setting::tiling, traversal.tiling);
  explain_choice(Setting::schedule, traversal.schedule);
}

}  // namespace tessera
