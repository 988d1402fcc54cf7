#include "plan/row_plan.hpp"

#include "plan/choice.hpp"
#include "plan/features.hpp"
#include "plan/profile.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

constexpr Index most_samples = 256;
constexpr double nanoseconds_per_term = 2;
constexpr double nanoseconds_per_partner = 8;
constexpr Index tiles_per_thread = 64;
constexpr Index smallest_table = Index{16} << 10;

double estimate_terms(const Pattern& A, const Pattern& B) {
  const Index samples = std::clamp<Index>(A.entries() / 16, 1, most_samples);
  double lengths = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    lengths += B.row_entries(A.columns[sample_entry(A.entries(), sample, samples)]).size();
  }
  return lengths / samples * A.entries();
}

}  // namespace

RowPlan plan_rows(const Pattern& A, const Pattern& B) {
  const double terms = estimate_terms(A, B);
  const double nanoseconds = terms * nanoseconds_per_term + A.entries() * nanoseconds_per_partner;

  RowPlan plan;
  plan.threads = static_cast<int>(std::min<Index>(threads_for(nanoseconds), A.lines()));
  const double tiles = plan.threads == 1 ? 1 : plan.threads * tiles_per_thread;
  plan.tiles = std::min<Index>(forced_number(Setting::tiles).value_or(tiles), A.lines());

  // Together the tables take no more than four bytes for each term.
  const double share = std::min(4 * terms / plan.threads, profile(active_isa()).shared_cache_bytes);
  plan.table_bytes = std::max(smallest_table, static_cast<Index>(share));
  plan.forced = forced<RowAccumulator>(Setting::row_accumulator);
  return plan;
}

void explain_plan(const RowPlan& plan) {
  explain_choice(setting_name(Setting::form), "rows", "there is no mask worth following");
  if (plan.forced) {
    explain_choice(Setting::row_accumulator, Choice<RowAccumulator>{*plan.forced, "forced"});
  } else {
    explain("  each row gets its own accumulator; a dense one has up to %zu KiB, on %d threads",
            size_t{plan.table_bytes >> 10}, plan.threads);
  }
}

}  // namespace tessera
