#include "plan/spgemm/masked_plan.hpp"

#include <cmath>

#include "plan/model/reuse.hpp"
#include "runtime/budget.hpp"
#include "runtime/explain.hpp"

namespace tessera {
namespace {

// A derived form takes memory, so it is built only to save at least this share of each run.
constexpr double least_saving = 0.1;

// Nor is it kept if it is cheap beside the product that it serves.
constexpr double least_kept_share = 1.0 / 3;

// With fewer entries in a word or in a strip, those forms are not modelled.
constexpr double least_clustering = 2;

// Beside that of another scan, which has a group of indices to fill up.
constexpr double cost_of_starting_on_words = 0.25;

// A table of so many items is never too large.
constexpr Index smallest_table = 4096;

struct Candidate {
  Form form;
  bool symmetric;
  TraversalPlan traversal;
  double preparation;
  bool uses_strips = false;

  double total() const { return preparation + traversal.nanoseconds; }
};

double preparation_of(const TraversalFeatures& traversal, const Profile& profile) {
  return static_cast<double>(traversal.to_transpose) * profile.transpose_entry +
         static_cast<double>(traversal.to_mirror) * profile.symmetry_entry;
}

bool intersects(const MaskedTask& task) {
  if (task.isa != Isa::avx512 || is_forced(Setting::intersect, When::never)) return false;
  return is_forced(Setting::intersect, When::always) ? cpu_intersects() : cpu_intersects_quickly();
}

// A setting for the traversal rules out the forms that would not follow it.
bool is_traversal_forced() {
  return std::ranges::any_of(
      std::array{Setting::iteration, Setting::kappa, Setting::merge_limit, Setting::intersect,
                 Setting::accumulator, Setting::marker_bits},
      [](Setting setting) { return forced_number(setting).has_value(); });
}

// Whether a form may be used: it may have to be, or has to be worth modelling.
bool is_open(Setting setting, double entries_per_item) {
  if (const auto when = forced<When>(setting)) return when == When::always;
  return entries_per_item >= least_clustering && !is_traversal_forced() && thrift() == Thrift::none;
}

// Its table spans the indices, which must not dwarf the work.
bool can_span(const MaskedFeatures& features, const TraversalFeatures& traversal, Index per_item) {
  return features.task.has_narrow_indices &&
         traversal.width / per_item <= std::max(traversal.pairs, smallest_table);
}

TraversalFeatures in_words(TraversalFeatures features, double entries_per_word) {
  const auto words = [=](Index entries) {
    return static_cast<Index>(std::ceil(static_cast<double>(entries) / entries_per_word));
  };
  features.held_entries = words(features.held_entries);
  for (PairLengths& pair : features.sample) pair = {words(pair.held), words(pair.visited)};
  return features;
}

// In the saxpy form, by every strip of the visited rows.
void try_strips(Candidate& saxpy, const MaskedFeatures& features, const Profile& profile) {
  const TraversalFeatures& traversal = features.saxpy;
  if (!features.task.is_fused || traversal.width > most_strip_columns ||
      !can_span(features, traversal, strip_width) ||
      !is_open(Setting::strips, features.clustering.per_strip))
    return;

  double visited = 0;
  for (const PairLengths& pair : traversal.sample) visited += static_cast<double>(pair.visited);
  const double strips =
      visited / static_cast<double>(traversal.sample.size()) / features.clustering.per_strip;
  const double nanoseconds =
      static_cast<double>(traversal.pairs) * (profile.pair + strips * profile.strip) +
      static_cast<double>(features.dot.pairs) * 2 * profile.saxpy_slot +
      static_cast<double>(features.without_strips) * profile.cluster_entry;

  if (nanoseconds < saxpy.traversal.nanoseconds || forced_number(Setting::strips)) {
    saxpy.uses_strips = true;
    saxpy.traversal.nanoseconds = nanoseconds;
  }
}

Candidate saxpy_candidate(const MaskedFeatures& features, const Profile& profile) {
  const double on_matches =
      features.terms * (features.task.counts_only ? profile.saxpy_count : profile.saxpy_term) +
      static_cast<double>(features.dot.pairs) * profile.saxpy_slot;
  const TraversalTask task{Form::saxpy, false, false, on_matches, intersects(features.task)};

  Candidate saxpy{Form::saxpy, false, plan_traversal(features.saxpy, task, profile),
                  preparation_of(features.saxpy, profile)};
  try_strips(saxpy, features, profile);
  return saxpy;
}

Candidate dot_candidate(const MaskedFeatures& features, bool symmetric, const Profile& profile) {
  double on_matches = features.task.counts_only ? 0 : features.terms * profile.dot_term;
  double preparation = preparation_of(features.dot, profile);

  if (symmetric) {
    on_matches +=
        std::min(features.terms, static_cast<double>(features.dot.pairs)) / 2 * profile.mirror;
    preparation += static_cast<double>(features.symmetry_unchecked) * profile.symmetry_entry;
  }

  TraversalTask task{Form::dot, symmetric, features.task.counts_only, on_matches,
                     intersects(features.task)};
  TraversalPlan traversal = plan_traversal(features.dot, task, profile);

  if (task.count_only && can_span(features, features.dot, 64) &&
      is_open(Setting::bit_rows, features.clustering.per_word)) {
    task.uses_bit_rows = true;
    task.other_nanoseconds +=
        static_cast<double>(features.without_bit_rows) * profile.cluster_entry;
    Profile costs = profile;
    costs.scan_pair *= cost_of_starting_on_words;
    const TraversalPlan by_words =
        plan_traversal(in_words(features.dot, features.clustering.per_word), task, costs);
    if (by_words.nanoseconds < traversal.nanoseconds || forced_number(Setting::bit_rows))
      traversal = by_words;
  }
  return {Form::dot, symmetric, traversal, preparation};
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

void explain_traversal(const TraversalPlan& traversal) {
  explain_choice(Setting::iteration, traversal.iteration);
  if (traversal.rules.intersects)
    explain_choice("intersect", "used", "this CPU compares two vectors in one instruction");
  if (traversal.iteration == Iteration::hybrid || traversal.iteration == Iteration::longer) {
    explain_choice(Setting::kappa, traversal.kappa);
    explain_choice(Setting::merge_limit, traversal.merge_limit);
  }
  if (traversal.iteration != Iteration::merge && traversal.iteration != Iteration::coiterate) {
    explain_choice(Setting::accumulator, traversal.accumulator);
    explain_choice(Setting::marker_bits, traversal.marker);
  }
}

}  // namespace

MaskedPlan plan_masked(const MaskedFeatures& features, const Profile& profile) {
  const Candidate saxpy = saxpy_candidate(features, profile);
  const Candidate dot = dot_candidate(features, false, profile);
  const Candidate symmetric =
      features.looks_symmetric ? dot_candidate(features, true, profile) : dot;

  auto form = forced<Form>(Setting::form);
  if (!form && saxpy.uses_strips && forced_number(Setting::strips)) form = Form::saxpy;
  if (!form && dot.traversal.uses_bit_rows && forced_number(Setting::bit_rows)) form = Form::dot;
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
  plan.uses_strips = chosen->uses_strips;
  plan.traversal = chosen->traversal;
  plan.output = unless_forced(Setting::output, choose_output(features));
  plan.keep_transpose =
      chosen != now || chosen->preparation > least_kept_share * chosen->traversal.nanoseconds;
  plan.narrow_values = !plan.uses_strips && should_narrow(features, *chosen);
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

  if (plan.uses_strips) {
    explain_choice("strips", "used", "the columns of B come in runs, which are vector operations");
  } else {
    if (traversal.uses_bit_rows)
      explain_choice("bit_rows", "used", "the indices are close, so words of bits are intersected");
    explain_traversal(traversal);
  }

  explain_choice(Setting::tiles, traversal.tiles);
  explain_choice(Setting::tiling, traversal.tiling);
  explain_choice(Setting::schedule, traversal.schedule);
}

}  // namespace tessera
