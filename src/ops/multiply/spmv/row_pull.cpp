#include "ops/multiply/spmv/row_pull.hpp"

#include "kernels/block/pull.hpp"
#include "kernels/kernel_set.hpp"
#include "ops/multiply/operands/arithmetic.hpp"
#include "ops/multiply/operands/term_adder.hpp"
#include "runtime/counters.hpp"
#include "runtime/off_stack.hpp"
#include "runtime/prefetch.hpp"
#include "storage/entry_walks.hpp"
#include "storage/narrow.hpp"

namespace tessera {
namespace {

class RowPull {
 public:
  RowPull(const Matrix& columns, const PatternPtr& places, const Type* sum_type, double nanoseconds)
      : A_(columns),
        places_(places->is_dense() ? places
                                   : in_layout(structure_of(places), Layout::bitmap).pattern),
        allowed_(places_->flags.data()),
        parts_(places->ncols, nanoseconds / static_cast<double>(places->ncols)),
        sums_(share<Values>(sum_type, places->ncols)),
        found_(places->ncols) {}

  void run_fused(const VectorOperands& operands) {
    const FusedKind& kind = *operands.kernel;
    const DenseVector x(operands.kernel_factors(), kind.reads_x());
    const SpmvKernels kernel = kernels<uint32_t>().spmv(kind);
    const RowSums output{.y = sums_->data.data(), .allowed = allowed_};

    const CsrTiles tiles(A_, operands.converted_size(), parts_.threads());
    const auto convert = [&](void* to, Range entries) {
      to_kernel_type(to, operands.type(), *A_.matrix().values, entries);
    };
    const auto pull_tile = [&](const CsrRows& tile, Range rows) {
      if (const auto bitmap = x.bitmap()) {
        return kernel.pull_flagged(kind.coding, tile, rows.begin, rows.end, *bitmap, output,
                                   found_.data());
      }
      kernel.pull(kind.coding, tile, rows.begin, rows.end, x.values(), output);
      flag_rows(tile.offsets, rows, allowed_, found_.data());
    };

    for_each_part(
        [&](Range rows, int thread) { tiles.for_each(rows, thread, convert, pull_tile); });
    count(Counter::csr_products);
  }

  void run_directly(const VectorOperands& operands) {
    const BinaryOp& multiply = operands.semiring.multiply;
    Matrix x = multiply.reads_x() ? cast(operands.x, multiply.x) : structure_of(operands.x.pattern);
    x = conform(x, {GxB_BITMAP | GxB_FULL});

    const Values& values = *A_.matrix().values;
    const bool is_cast = multiply.reads_y() && values.type != multiply.y;
    const CsrTiles tiles(A_, is_cast ? multiply.y->size : 0, parts_.threads());
    const auto convert = [&](void* to, Range entries) {
      cast(to, multiply.y, values.at(entries.begin), values.type, entries.size());
    };

    for_each_part([&](Range own, int thread) {
      DirectTerms terms(operands.semiring);
      if (multiply.reads_x()) terms.x = *factors_of(*x.values, multiply.x);

      tiles.for_each(own, thread, convert, [&](const CsrRows& A, Range some) {
        if (multiply.reads_y()) terms.y = factors_at(A.values, values.iso ? 0 : multiply.y->size);
        const GB_Rows rows{some.begin, some.end,      A.offsets, A.columns, x.pattern->flags.data(),
                           allowed_,   A.first_valued};
        operands.loops->pull(&terms, &rows, reinterpret_cast<char*>(sums_->at(0)), found_.data());
      });
    });
  }

  void run_in_tiles(const VectorOperands& operands) {
    const BinaryOp& add = operands.semiring.add;
    const Matrix x = conform(operands.x, {GxB_BITMAP | GxB_FULL});
    const CsrTiles tiles(A_, add.z->size, parts_.threads());
    const uint32_t* columns = A_.for_spmv().columns;
    const Values& values = *A_.matrix().values;
    const bool reads_values = operands.semiring.multiply.reads_y() && !values.iso;

    for_each_part([&](Range own, int thread) {
      const OffStack<TermAdder> adder(operands.semiring, nullptr, *x.values, values);
      const auto multiply = [&](void* to, Range entries) {
        for (Index p = entries.begin; p < entries.end; p += block_size) {
          prefetch_bytes(columns + p + block_size, block_size * sizeof(uint32_t));
          if (reads_values)
            prefetch_bytes(values.at(p + block_size), block_size * values.type->size);
          adder->multiply(item_at(to, p - entries.begin, add.z->size), columns + p, p,
                          std::min<Index>(block_size, entries.end - p));
        }
      };
      tiles.for_each(own, thread, multiply, [&](const CsrRows& terms, Range rows) {
        sum_rows(add, terms, rows);
        flag_rows(terms.offsets, rows, allowed_, found_.data());
      });
    });
  }

  Matrix finish(const Type* type) {
    const Index entries = count_flags(found_);
    return cast({bitmap_pattern(places_->shape(), std::move(found_), entries), sums_}, type);
  }

 private:
  void for_each_part(FunctionRef<void(Range rows, int thread)> body) const {
    parts_.run_on_threads([&](size_t part, Range /*range*/, int thread) {
      body(balanced_rows(A_.pattern(), part, parts_.count()), thread);
    });
  }

  void sum_rows(const BinaryOp& add, const CsrRows& terms, Range rows) const {
    for (Index first = rows.begin; first < rows.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, rows.end - first);
      uint32_t starts[block_size + 1];
      for (size_t k = 0; k <= n; ++k) starts[k] = terms.offsets[first + k] - terms.first_valued;
      fold_runs(add, sums_->at(first), starts, terms.values, n);
    }
  }

  CsrMatrix A_;
  PatternPtr places_;
  const uint8_t* allowed_;
  Chunks parts_;
  std::shared_ptr<Values> sums_;
  Buffer<uint8_t> found_;
};

}  // namespace

std::optional<Matrix> pull_whole_rows(const VectorOperands& given, const Matrix& columns,
                                      const PatternPtr& places, const DirectionPlan& plan) {
  const Semiring& semiring = given.semiring;
  const BinaryOp& multiply = semiring.multiply;
  if (!given.suits_kernels || given.takes_one_term()) return std::nullopt;

  if (given.kernel && !given.stops_early()) {
    RowPull pull(columns, places, kernel_type(given.type()), plan.nanoseconds);
    pull.run_fused(given);
    return pull.finish(given.type());
  }

  const bool is_direct = has_direct_loops(semiring);
  const bool is_in_place = !multiply.reads_y() || columns.type() == multiply.y || columns.is_iso();
  const bool reads_most = !given.skips_most() && given.allows_most();
  const bool applies = is_direct
                           ? is_in_place || reads_most
                           : reads_most && !multiply.reads_position() && given.meets_every_entry();
  if (!applies) return std::nullopt;

  const VectorOperands operands = given.unfused(plan.terms);
  const bool casts_one_value = columns.is_iso() && multiply.reads_y();
  RowPull pull(casts_one_value ? cast(columns, multiply.y) : columns, places, given.type(),
               plan.nanoseconds);
  if (is_direct) {
    pull.run_directly(operands);
  } else {
    pull.run_in_tiles(operands);
  }
  return pull.finish(given.type());
}

}  // namespace tessera
