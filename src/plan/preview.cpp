#include "plan/preview.hpp"

#include "plan/spgemm/masked_plan.hpp"
#include "plan/spgemm/row_plan.hpp"
#include "plan/spmm/block_plan.hpp"
#include "plan/spmv/format_plan.hpp"
#include "runtime/isa.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

constexpr Index dense_columns = 64;

constexpr const char* after_reuse = "once reuse has paid for it";
constexpr const char* as_stored = "no other form would gain";

void explain_sparse_products(const Matrix& A) {
  explain("C<A> = A A");
  const MaskedTask task{.counts_only = A.is_iso(), .is_fused = !A.is_iso(), .isa = active_isa()};
  const MaskedFeatures features = measure_masked(*A.pattern, *A.pattern, {A}, task);
  explain_plan(plan_masked(features, profile()));

  explain("C = A A");
  explain_plan(plan_rows(*A.pattern, *A.pattern));
}

void explain_vector_product(const Matrix& A) {
  explain("y = A x, repeated, for a dense x");
  const Verdict verdict = choose_method(sample_format_features({A}, A.type()), A.type(), false);
  const bool packs = verdict.gain >= Verdict::least_gain;
  const FormatMethod& method = packs ? verdict.packed : verdict.as_stored;

  explain_choice(
      Setting::format,
      unless_forced<Format>(Setting::format, {method.format, packs ? after_reuse : as_stored}));
  explain_choice(Setting::schedule, unless_forced<Schedule>(
                                        Setting::schedule, {method.schedule, "the trees' choice"}));
}

void explain_dense_product(const Matrix& A) {
  explain("C = A B, repeated, for a dense B of %d columns", static_cast<int>(dense_columns));
  const BlockVerdict verdict =
      choose_block_method(sample_blocks(A, A.type()), {A.shape().ncols, dense_columns}, A.type());
  const bool blocks = verdict.gain >= BlockVerdict::least_gain;
  const BlockMethod& method = blocks ? verdict.blocked : verdict.as_stored;

  explain_choice(
      Setting::blocks,
      unless_forced<BlockMode>(Setting::blocks, {method.blocks, blocks ? after_reuse : as_stored}));
  explain_choice(Setting::order,
                 unless_forced<Order>(Setting::order, {method.order, verdict.reason}));
  explain_choice(Setting::slice,
                 unless_forced<Index>(Setting::slice, {method.slice, verdict.reason}));
}

}  // namespace

void explain_likely_plans(const Matrix& given) {
  if (given.entries() == 0) return explain("a product with an empty matrix needs no plan");
  if (given.pattern->is_dense())
    return explain("a dense matrix is read along its lines, or compressed beside a sparse one");

  const bool has_numbers = given.type()->code != TypeCode::user;
  const Matrix A = cast(has_numbers ? given : structure_of(given.pattern), type_of<double>());
  if (A.shape().nrows == A.shape().ncols) explain_sparse_products(A);

  // The formats and the blocks are for a matrix that stores every row.
  if (A.pattern->is_hypersparse() || A.shape().ncols > UINT32_MAX) return;
  const Matrix rows{native(A.pattern), A.values};
  explain_vector_product(rows);
  explain_dense_product(rows);
}

}  // namespace tessera
