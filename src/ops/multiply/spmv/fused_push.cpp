#include "ops/multiply/spmv/fused_push.hpp"

#include "kernels/kernel_set.hpp"
#include "plan/spmv/format_features.hpp"
#include "storage/entry_walks.hpp"
#include "storage/layouts.hpp"
#include "storage/narrow.hpp"

namespace tessera {
namespace {

bool meets_every_entry(const VectorOperands& operands) {
  return !operands.A.transposed && operands.meets_every_entry();
}

enum class Start { empty, as_it_is };

class FusedPush {
 public:
  // The first copy is in `sums`. Without `flags`, no record is kept of which had a term.
  FusedPush(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan,
            Values& sums, uint8_t* flags)
      : operands_(operands),
        coding_(operands.kernel->coding),
        kernel_(kernels<uint32_t>().spmv(*operands.kernel)),
        A_(rows),
        x_(operands.kernel_factors(), operands.kernel->reads_x()),
        meets_every_entry_(meets_every_entry(operands)),
        width_(rows.pattern->ncols),
        copies_(plan.copies),
        ranges_(plan.threads_per_copy),
        tiles_(A_, operands.converted_size(), copies_ * ranges_,
               plan.terms > width_ && misses_cache(A_.pattern(), sums.type->size)),
        sums_(sums),
        flags_(flags),
        other_sums_((copies_ - 1) * width_, sums.type->size),
        other_flags_(flags != nullptr ? (copies_ - 1) * width_ : 0) {}

  void run(Start start) {
    const int threads = copies_ * ranges_;
    run_tasks(threads, threads, Schedule::fixed, [&](size_t task, int /*thread*/) {
      const size_t copy = task / ranges_;
      const ColumnSums own = sums_of(copy, share_of(width_, task % ranges_, ranges_));
      if (copy > 0 || start == Start::empty) kernel_.begin_push(coding_, own);
      if (own.first < own.end) push_part(static_cast<int>(task), positions_of(copy), own);
    });
    if (copies_ == 1) return;

    const auto join = [&](Range columns) {
      for (int copy = 1; copy < copies_; ++copy) {
        if (flags_ == nullptr) {
          kernel_.join_onto(coding_, sums_of(0, columns), sums_of(copy, columns));
        } else {
          kernel_.join_pushes(sums_of(0, columns), sums_of(copy, columns));
        }
      }
      if (flags_ != nullptr) kernel_.end_push(coding_, sums_of(0, columns));
    };
    parallel_for(width_, join, 0.5 * copies_);
  }

 private:
  ColumnSums sums_of(size_t copy, Range columns) {
    ColumnSums own{sums_.at(0), flags_, static_cast<uint32_t>(columns.begin),
                   static_cast<uint32_t>(columns.end), columns.size() == width_};
    if (copy == 0) return own;

    own.sums = item_at(other_sums_.data(), (copy - 1) * width_, sums_.type->size);
    if (flags_ != nullptr) own.present = &other_flags_[(copy - 1) * width_];
    return own;
  }

  // The positions of a dense x are the rows, whose lengths are then known.
  Range positions_of(size_t copy) const {
    const Frontier x = x_.view();
    if (copies_ == 1) return {0, x.end};
    return x.indices == nullptr ? balanced_rows(A_.pattern(), copy, copies_)
                                : share_of(x.end, copy, copies_);
  }

  void push_part(int task, Range part, const ColumnSums& own) {
    const bool is_onto = own.present == nullptr;
    const auto convert = [&](void* to, Range entries) {
      to_kernel_type(to, operands_.type(), *A_.matrix().values, entries);
    };

    // If values are converted, x is dense.
    tiles_.for_each(part, task, convert, [&](const CsrRows& tile, Range positions) {
      Frontier some = x_.view();
      some.begin = positions.begin;
      some.end = positions.end;
      if (meets_every_entry_) some.flags = nullptr;
      (is_onto ? kernel_.push_onto : kernel_.push)(coding_, tile, some, own);
    });
    if (!is_onto && copies_ == 1) kernel_.end_push(coding_, own);
  }

  const VectorOperands& operands_;
  const Coding& coding_;
  SpmvKernels kernel_;
  CsrMatrix A_;
  FrontierVector x_;
  bool meets_every_entry_;
  Index width_;
  int copies_;
  int ranges_;
  CsrTiles tiles_;

  Values& sums_;
  uint8_t* flags_;
  Bytes other_sums_;
  Buffer<uint8_t> other_flags_;
};

}  // namespace

Matrix fused_push(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan) {
  const Shape shape{1, rows.pattern->ncols};
  const auto sums = share<Values>(kernel_type(operands.type()), shape.ncols);
  if (meets_every_entry(operands) && has_filled_columns(*rows.pattern)) {
    FusedPush(operands, rows, plan, *sums, nullptr).run(Start::empty);
    return {filled_columns(*rows.pattern), sums};
  }

  Buffer<uint8_t> flags(shape.ncols);
  FusedPush(operands, rows, plan, *sums, flags.data()).run(Start::empty);

  const Index entries = count_flags(flags);
  const PatternPtr places = entries == shape.ncols
                                ? full_pattern(shape)
                                : bitmap_pattern(shape, std::move(flags), entries);
  if (meets_every_entry(operands)) rows.pattern->form(FormKind::filled_columns).keep(places);
  return {places, sums};
}

void fused_push_onto(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan,
                     Values& values) {
  FusedPush(operands, rows, plan, values, nullptr).run(Start::as_it_is);
}

}  // namespace tessera
