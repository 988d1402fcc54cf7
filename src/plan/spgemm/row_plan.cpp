#include "plan/spgemm/row_plan.hpp"

#include "kernels/kernel_set.hpp"
#include "plan/model/choice.hpp"
#include "plan/model/profile.hpp"
#include "plan/spgemm/features.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/budget.hpp"
#include "runtime/threads.hpp"
#include "storage/line_finder.hpp"

namespace tessera {
namespace {

constexpr Index most_samples = 256;
constexpr double nanoseconds_per_term = 2;
constexpr double nanoseconds_per_partner = 8;
constexpr Index tiles_per_thread = 64;
constexpr double smallest_table = 16 << 10;

// For all threads together. In a long row a hashed term costs more than the first touch of the
// larger share, which is about what the result may take.
constexpr double table_bytes_per_term = 4;
constexpr double table_bytes_per_term_of_long_rows = 16;

double estimate_terms(const Pattern& A, const Pattern& B) {
  const Index samples = std::clamp<Index>(A.entries() / 16, 1, most_samples);
  double lengths = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    lengths += B.row_entries(A.columns[sample_entry(A.entries(), sample, samples)]).size();
  }
  return lengths / samples * A.entries();
}

bool do_strips_pay(const Pattern& B, double terms) {
  if (B.entries() > narrow_index_limit || B.ncols > most_strip_columns) return false;
  if (const auto when = forced<When>(Setting::strips)) return when == When::always;

  const Profile& costs = profile();
  const double building =
      static_cast<double>(entries_without(B, FormKind::strips)) * costs.cluster_entry;
  if (building > terms * costs.symbolic_term || thrift() != Thrift::none) return false;

  const double by_strips = costs.strip / clustering_of(B).per_strip;
  return building < terms * (costs.symbolic_term - by_strips);
}

}  // namespace

int threads_for_rows(double rows, double partners, double terms) {
  const double nanoseconds = terms * nanoseconds_per_term + partners * nanoseconds_per_partner;
  return static_cast<int>(std::min<double>(threads_for(nanoseconds), rows));
}

double affordable_table_bytes(double rows, double terms, int threads) {
  const bool are_long = terms > rows * RowPlan::longest_hashed;
  const double each = are_long ? table_bytes_per_term_of_long_rows : table_bytes_per_term;
  return std::max(smallest_table, each * terms / threads);
}

RowPlan plan_rows(const Pattern& A, const Pattern& B) {
  const double terms = estimate_terms(A, B);

  RowPlan plan;
  plan.threads = threads_for_rows(A.lines(), A.entries(), terms);
  const double tiles = plan.threads == 1 ? 1 : plan.threads * tiles_per_thread;
  plan.tiles = std::min<Index>(forced_number(Setting::tiles).value_or(tiles), A.lines());

  const double rows = std::min(A.lines(), A.entries());
  const double affordable = affordable_table_bytes(rows, terms, plan.threads);
  plan.table_bytes = static_cast<Index>(std::min(affordable, profile().shared_cache_bytes));
  plan.forced = forced<RowAccumulator>(Setting::row_accumulator);
  plan.takes_blocks = plan.forced ? plan.forced == RowAccumulator::merge
                                  : terms <= threshold::spgemm::most_terms_of_blocked_rows * rows;
  plan.uses_strips = do_strips_pay(B, terms);
  if (is_forced(Setting::strips, When::always)) plan.takes_blocks = false;
  return plan;
}

// Each row of the product has all the columns of the longest row of B that it takes.
Index fewest_entries(const Pattern& A, const Pattern& B) {
  constexpr Index smallest_bounded = Index{1} << 21;
  constexpr Index short_row = 32;
  if (Shape{std::min(A.lines(), A.entries()), B.entries()}.places() < smallest_bounded) return 0;

  // Beside the terms of short rows, the look at each partner would be felt.
  if (A.entries() >= B.lines() && B.longest_row() <= short_row) return 0;

  const LineFinder finder(B, A.entries());
  const Chunks chunks(A.entries(), nanoseconds_per_term);
  std::atomic<Index> total = 0;

  chunks.run([&](size_t /*chunk*/, Range range) {
    const Range all{0, A.lines()};
    Index own = 0;
    for (Index line = A.offsets.lower_bound(all, range.begin),
               end = A.offsets.lower_bound(all, range.end);
         line < end; ++line) {
      Index longest = 0;
      for (auto [p, stop] = A.line_entries(line); p < stop; ++p) {
        const Index partner = finder.line_of(A.columns[p]);
        if (partner != absent) longest = std::max(longest, B.line_entries(partner).size());
      }
      own += longest;
    }
    total += own;
  });
  return total;
}

void explain_plan(const RowPlan& plan) {
  explain_choice(setting_name(Setting::form), "rows", "there is no mask worth following");
  if (plan.uses_strips)
    explain_choice("strips", "used", "the columns of B come in runs, which are vector operations");
  if (plan.forced) {
    explain_choice(Setting::row_accumulator, Choice<RowAccumulator>{*plan.forced, "forced"});
  } else {
    explain("  each row gets its own accumulator; a dense one has up to %zu KiB, on %d threads",
            size_t{plan.table_bytes >> 10}, plan.threads);
  }
}

}  // namespace tessera
