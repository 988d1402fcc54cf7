#include "ops/multiply/spmv/push_extremes.hpp"

#include <functional>
#include <limits>

#include "kernels/block/push.hpp"
#include "runtime/flags.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

// The indices are read as they are, since a client's wide ones may be here for just this product.
template <class T, class Order>
void push_part(const Matrix& x, Range positions, const Pattern& rows, T* sums, bool are_shared,
               Order is_better) {
  const Pattern& frontier = *x.pattern;
  const auto* terms = reinterpret_cast<const T*>(x.values->at(0));
  const bool is_dense = frontier.is_dense();

  rows.offsets.visit([&](const auto* offsets) {
    rows.columns.visit([&](const auto* columns) {
      const auto push_row = [=, &frontier](Index position) {
        const Index row = is_dense ? position : frontier.columns[position];
        push_extreme(terms[position], columns, {offsets[row], offsets[row + 1]}, sums, are_shared,
                     is_better);
      };
      for_each_flagged(frontier.flags.data(), positions.begin, positions.end, push_row);
    });
  });
}

template <class T, class Order>
void push_all(const Matrix& x, const Pattern& rows, const DirectionPlan& plan, T* sums,
              Order is_better) {
  const Index positions = x.pattern->positions();
  const Index width = rows.ncols;
  const Chunks chunks(positions, plan.nanoseconds / static_cast<double>(positions));
  const int threads = chunks.threads();

  if (threads == 1 || !pays_for_copies(plan, threads, width)) {
    return chunks.run([&](size_t /*chunk*/, Range own) {
      push_part(x, own, rows, sums, threads > 1, is_better);
    });
  }

  Buffer<T> copies((threads - 1) * width);
  const T identity =
      is_better(0, 1) ? std::numeric_limits<T>::max() : std::numeric_limits<T>::min();
  run_tasks(threads, threads, Schedule::fixed, [&](size_t part, int /*thread*/) {
    T* const own = part == 0 ? sums : &copies[(part - 1) * width];
    if (part > 0) fill(own, &identity, sizeof identity, width);
    push_part(x, share_of(positions, part, threads), rows, own, false, is_better);
  });

  const auto join = [&](Range columns) {
    for (Index first = columns.begin; first < copies.size(); first += width) {
      T* const own = sums + columns.begin;
      std::transform(own, own + columns.size(), &copies[first], own,
                     [=](T sum, T other) { return is_better(other, sum) ? other : sum; });
    }
  };
  parallel_for(width, join, 0.3 * (threads - 1));
}

template <class T>
void push_typed(Opcode add, const Matrix& x, const Pattern& rows, const DirectionPlan& plan,
                Values& sums) {
  T* const all = reinterpret_cast<T*>(sums.at(0));
  if (add == Opcode::min) {
    push_all(x, rows, plan, all, std::less());
  } else {
    push_all(x, rows, plan, all, std::greater());
  }
}

}  // namespace

bool keeps_extremes(const FusedKind& kind) {
  return kind.add == FusedAdd::min && !kind.reads_y() && kind.type <= FusedType::int64;
}

void push_extremes(const BinaryOp& add, const Matrix& x, const Pattern& rows,
                   const DirectionPlan& plan, Values& sums) {
  // In the order of TypeCode.
  constexpr std::array pushes = {push_typed<int32_t>, push_typed<uint32_t>, push_typed<int64_t>,
                                 push_typed<uint64_t>};
  const auto push = pushes[static_cast<int>(add.z->code) - static_cast<int>(TypeCode::int32)];
  push(add.code, x, rows, plan, sums);
}

}  // namespace tessera
