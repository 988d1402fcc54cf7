#include "ops/multiply/spmv/dense.hpp"

#include "kernels/kernel_set.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "storage/entry_walks.hpp"
#include "storage/narrow.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// Even in short rows, stopping early beats a pass that must first convert every value.
bool gains_by_stopping(const VectorOperands& operands) {
  const Matrix& A = operands.A.matrix;
  const bool is_converted =
      operands.semiring.multiply.reads_y() && !A.is_iso() && A.type() != operands.type();
  return operands.skips_most() || (operands.stops_early() && is_converted);
}

}  // namespace

std::optional<DenseProduct> DenseProduct::plan(const VectorOperands& operands) {
  const auto direction = forced<Direction>(Setting::direction);
  const bool is_forced = forced_number(Setting::format) || forced_number(Setting::pack);
  if (!operands.kernel || direction == Direction::push) return std::nullopt;
  if (!is_forced && (gains_by_stopping(operands) || !operands.allows_most())) return std::nullopt;
  if (!operands.meets_every_entry()) return std::nullopt;

  View lines = operands.A.flipped();
  if (!operands.kernel->reads_y()) lines.matrix = structure_of(lines.matrix.pattern);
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
  const Pattern& stored = *A.matrix.pattern;
  const PatternPtr places = masked(A.transposed ? filled_rows(stored) : filled_columns(stored));
  const auto y = share<Values>(kernel_type(operands_.type()), A.ncols());
  compute({.y = y->data.data(), .allowed = operands_.mask ? places->flags.data() : nullptr});
  return cast({places, y}, operands_.type());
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
  const size_t values = operands_.kernel->reads_y() ? A.values->bytes() : 0;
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
  const DenseVector x(operands_.kernel_factors(), operands_.kernel->reads_x());
  count(Counter::streamed_bytes,
        matrix_bytes() + (operands_.A.nrows() + operands_.A.ncols()) * operands_.type()->size);
  if (choice_.pack) return compute_packed(x.values(), sums);

  const CsrMatrix A(operands_.A.matrix);
  const auto kernel = kernels<uint32_t>().spmv(*operands_.kernel).pull;
  const CsrTiles tiles(A, operands_.converted_size(), threads(),
                       misses_cache(A.pattern(), kernel_type(operands_.type())->size));
  const auto convert = [&](void* to, Range entries) {
    to_kernel_type(to, operands_.type(), *A.matrix().values, entries);
  };

  const size_t parts = tasks();
  run_tasks(parts, threads(), choice_.schedule, [&](size_t part, int thread) {
    tiles.for_each(balanced_rows(A.pattern(), part, parts), thread, convert,
                   [&](const CsrRows& tile, Range rows) {
                     kernel(operands_.kernel->coding, tile, rows.begin, rows.end, x.values(), sums);
                   });
  });
  count(Counter::csr_products);
}

void DenseProduct::compute_packed(FullVector x, RowSums sums) const {
  const Pack& pack = *choice_.pack;

  Bytes reordered;
  if (const Buffer<uint32_t>& order = pack.column_order;
      order.size() > 0 && operands_.kernel->reads_x()) {
    const size_t size = kernel_type(operands_.type())->size;
    reordered = Bytes(order.size(), size);
    parallel_for(order.size(), [&](Range range) {
      gather(item_at(reordered.data(), range.begin, size), x.values, size, &order[range.begin],
             range.size());
    });
    x = {reordered.data()};
  }

  const PackedKernel kernel = kernels<uint32_t>().packed(*operands_.kernel, pack.stored);
  const ValuesPtr& by_row = pack.cast_values ? pack.cast_values : operands_.A.matrix.values;
  const void* row_values = pack.values.size() > 0 ? pack.values.data() : by_row->at(0);
  const size_t parts = tasks();

  for (const Segment& segment : pack.segments) {
    const List<Index>& before = segment.work_before;
    const auto tile_at = [&](Index work) {
      return std::ranges::lower_bound(before, work) - before.begin();
    };

    run_tasks(parts, threads(), choice_.schedule, [&](size_t part, int /*thread*/) {
      const Range work = share_of(before.back(), part, parts);
      for (auto tile = tile_at(work.begin), end = tile_at(work.end); tile < end; ++tile) {
        kernel(operands_.kernel->coding, segment.tiles[tile], row_values, x, sums);
      }
    });
    sums.start = sums.y;
    sums.start_step = 1;
  }
  count(Counter::packed_products);
}

}  // namespace tessera
