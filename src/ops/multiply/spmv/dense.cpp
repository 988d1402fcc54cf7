#include "ops/multiply/spmv/dense.hpp"

#include "kernels/kernel_set.hpp"
#include "plan/model/reuse.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "storage/entry_walks.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

PatternPtr filled_lines(const Pattern& pattern, bool columns) {
  return columns ? filled_columns(pattern) : filled_rows(pattern);
}

// Whether x has an entry wherever `needed` has one. Both are dense.
bool covers(const Pattern& x, const Pattern& needed) {
  if (x.entries() < needed.entries()) return false;

  std::atomic<bool> is_covered = true;
  const auto compare = [&, own = x.flags.data(), wanted = needed.flags.data()](Range range) {
    uint8_t missing = 0;
    for (Index k = range.begin; k < range.end; ++k) missing |= wanted[k] & ~own[k];
    if (missing != 0) is_covered = false;
  };
  if (!needed.is_full()) parallel_for(x.ncols, compare, 0.1);
  return is_covered;
}

bool meets_every_entry(const Pattern& x, const View& A) {
  if (x.entries() == x.ncols) return true;
  if (!x.is_dense() || x.entries() < x.ncols / threshold::spmv::sparsest_vector) return false;

  // Finding the columns in use costs as much as a product, so it waits for the second.
  const Pattern& stored = *A.matrix.pattern;
  if (A.transposed && !has_filled_columns(stored) &&
      !is_due(stored.form(FormKind::filled_columns), 1, 2, stored.ncols))
    return false;
  return covers(x, *filled_lines(stored, A.transposed));
}

bool allows_most(const VectorOperands& operands) {
  if (!operands.mask) return true;

  const Index places = operands.A.ncols();
  const Index entries = operands.mask->entries();
  return (operands.mask_rule.complement ? places - entries : entries) >=
         places / threshold::spmv::sparsest_mask;
}

}  // namespace

std::optional<DenseProduct> DenseProduct::plan(const VectorOperands& operands) {
  const auto direction = forced<Direction>(Setting::direction);
  const bool is_forced = forced_number(Setting::format) || forced_number(Setting::pack);
  if (!operands.kernel || direction == Direction::push) return std::nullopt;
  if (!is_forced && (operands.takes_one_term() || !allows_most(operands))) return std::nullopt;
  if (!meets_every_entry(*operands.x.pattern, operands.A)) return std::nullopt;

  View lines = operands.A.flipped();
  if (!operands.kernel->reads_matrix()) lines.matrix = structure_of(lines.matrix.pattern);
  if (lines.matrix.is_iso() && lines.matrix.pattern->symmetry == Symmetry::yes)
    lines.transposed = false;

  FormatChoice choice = choose_format(lines, operands.type());
  if (!choice.pack && lines.transposed) return std::nullopt;
  return DenseProduct(operands, std::move(choice));
}

DenseProduct::DenseProduct(const VectorOperands& operands, FormatChoice choice)
    : operands_(operands), choice_(std::move(choice)) {
  explain_choice(Setting::format, choice_.format);
  explain_choice(Setting::schedule, choice_.schedule);
}

PatternPtr DenseProduct::masked(const PatternPtr& places) const {
  if (!operands_.mask) return places;

  const Matrix allowed = operands_.masked(structure_of(places));
  return allowed.pattern->is_dense() ? allowed.pattern : in_layout(allowed, Layout::bitmap).pattern;
}

Matrix DenseProduct::run() const {
  const View& A = operands_.A;
  const PatternPtr places = masked(filled_lines(*A.matrix.pattern, !A.transposed));
  const auto y = share<Values>(operands_.type(), A.ncols());
  compute({.y = y->data.data(), .allowed = operands_.mask ? places->flags.data() : nullptr});
  return {places, y};
}

Matrix DenseProduct::added_to(const Matrix& start, const Sole<Values>* in_place) const {
  const PatternPtr allowed = masked(start.pattern);
  const Sole<Values> y =
      in_place != nullptr ? *in_place : Sole(share<Values>(start.type(), start.entries()));
  compute({y.write().at(0), start.values->at(0), start.is_iso() ? 0U : 1U, allowed->flags.data()});

  count(Counter::overwrites, in_place != nullptr);
  return {start.pattern, y.shared()};
}

size_t DenseProduct::matrix_bytes() const {
  const Matrix& A = operands_.A.matrix;
  const Pack* pack = choice_.pack.get();
  const size_t values = operands_.kernel->reads_matrix() ? A.values->bytes() : 0;
  if (pack == nullptr) return A.pattern->bytes() + values;
  return pack->bytes() +
         (pack->values.size() == 0 && values > 0 ? values + A.pattern->offsets.bytes() : 0);
}

int DenseProduct::threads() const {
  const View& A = operands_.A;
  return threads_for(static_cast<double>(A.matrix.entries() + A.ncols()) *
                     threshold::spmv::nanoseconds_per_entry);
}

size_t DenseProduct::tasks() const {
  return threads() == 1 || choice_.schedule == Schedule::fixed
             ? threads()
             : threads() * threshold::spmv::tasks_per_thread;
}

void DenseProduct::compute(RowSums sums) const {
  const DenseVector x(operands_.kernel_factors());
  count(Counter::streamed_bytes,
        matrix_bytes() + (operands_.A.nrows() + operands_.A.ncols()) * operands_.type()->size);
  if (choice_.pack) return compute_packed(x.values(), sums);

  const CsrMatrix A(operands_.A.matrix);
  const auto kernel = kernels<uint32_t>().spmv(*operands_.kernel).pull;
  const size_t parts = tasks();
  run_tasks(parts, threads(), choice_.schedule, [&](size_t part, int /*thread*/) {
    const Range rows = balanced_rows(A.pattern(), part, parts);
    kernel(A.for_spmv(), rows.begin, rows.end, x.values(), sums);
  });
  count(Counter::csr_products);
}

void DenseProduct::compute_packed(FullVector x, RowSums sums) const {
  const Pack& pack = *choice_.pack;

  Bytes reordered;
  if (const Buffer<uint32_t>& order = pack.column_order; order.size() > 0) {
    const size_t size = operands_.type()->size;
    reordered = Bytes(order.size(), size);
    parallel_for(order.size(), [&](Range range) {
      gather(item_at(reordered.data(), range.begin, size), x.values, size, &order[range.begin],
             range.size());
    });
    x = {reordered.data()};
  }

  const PackedKernel kernel = kernels<uint32_t>().packed(*operands_.kernel, pack.stored);
  const void* row_values =
      pack.values.size() > 0 ? pack.values.data() : operands_.A.matrix.values->at(0);
  const size_t parts = tasks();

  for (const Segment& segment : pack.segments) {
    const List<Index>& before = segment.work_before;
    const auto tile_at = [&](Index work) {
      return std::ranges::lower_bound(before, work) - before.begin();
    };

    run_tasks(parts, threads(), choice_.schedule, [&](size_t part, int /*thread*/) {
      const Range work = share_of(before.back(), part, parts);
      for (auto tile = tile_at(work.begin), end = tile_at(work.end); tile < end; ++tile) {
        kernel(segment.tiles[tile], row_values, x, sums);
      }
    });
    sums.start = sums.y;
    sums.start_step = 1;
  }
  count(Counter::packed_products);
}

}  // namespace tessera
