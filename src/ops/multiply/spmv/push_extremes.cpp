#include "ops/multiply/spmv/push_extremes.hpp"

#include <functional>

#include "kernels/block/push.hpp"
#include "runtime/flags.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

// The indices are read as they are, since a client's wide ones may be here for just this product.
template <class T, class Order>
void push_part(const Matrix& x, Range positions, const Pattern& rows, T* sums, Order is_better) {
  const Pattern& frontier = *x.pattern;
  const auto* terms = reinterpret_cast<const T*>(x.values->at(0));
  const bool is_dense = frontier.is_dense();

  rows.offsets.visit([&](const auto* offsets) {
    rows.columns.visit([&](const auto* columns) {
      const auto push_row = [=, &frontier](Index position) {
        const Index row = is_dense ? position : frontier.columns[position];
        push_extreme(terms[position], columns, {offsets[row], offsets[row + 1]}, sums, is_better);
      };
      for_each_flagged(frontier.flags.data(), positions.begin, positions.end, push_row);
    });
  });
}

template <class T>
void push_typed(Opcode add, const Matrix& x, Range positions, const Pattern& rows, Values& sums) {
  T* const all = reinterpret_cast<T*>(sums.at(0));
  if (add == Opcode::min) {
    push_part(x, positions, rows, all, std::less());
  } else {
    push_part(x, positions, rows, all, std::greater());
  }
}

}  // namespace

bool keeps_extremes(const FusedKind& kind) {
  return kind.add == FusedAdd::min && !kind.reads_y() && kind.type <= FusedType::int64;
}

void push_extremes(const BinaryOp& add, const Matrix& x, const Pattern& rows, double nanoseconds,
                   Values& sums) {
  // In the order of TypeCode.
  constexpr std::array pushes = {push_typed<int32_t>, push_typed<uint32_t>, push_typed<int64_t>,
                                 push_typed<uint64_t>};
  const auto push = pushes[static_cast<int>(add.z->code) - static_cast<int>(TypeCode::int32)];

  const Index positions = x.pattern->positions();
  parallel_for(
      positions, [&](Range range) { push(add.code, x, range, rows, sums); },
      nanoseconds / static_cast<double>(positions));
}

}  // namespace tessera
