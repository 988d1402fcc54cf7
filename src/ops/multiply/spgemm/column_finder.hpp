#pragma once

#include <array>

#include "kernels/kernel_set.hpp"
#include "plan/spgemm/row_plan.hpp"
#include "runtime/function_ref.hpp"
#include "storage/bit_rows.hpp"

namespace tessera {

// Finds the columns of a product's rows, each with the accumulator that suits it. One for each
// thread. Its tables grow to what the rows need, and are clean between them.
template <class Ix>
class ColumnFinder {
 public:
  // `strips` are B's, if the plan uses them.
  ColumnFinder(const RowPlan& plan, const Strips* strips)
      : plan_(plan), strips_(strips), kernels_(kernels<Ix>().symbolic) {}

  // Puts them in order where room_for(most) says, and returns how many there are.
  size_t find(const ProductRow<Ix>& row, FunctionRef<Ix*(size_t most)> room_for);

  // Counts the rows, and forgets them, so that a tile's choices do not depend on who takes it.
  void finish_tile();

 private:
  size_t by_dense_table(const ProductRow<Ix>& row, const RowExtent<Ix>& extent, bool has_bytes,
                        Ix* columns);
  size_t by_hash_table(const ProductRow<Ix>& row, size_t most, bool by_vectors, Ix* columns);

  const RowPlan& plan_;
  const Strips* strips_;
  const SymbolicKernels<Ix>& kernels_;

  Buffer<uint8_t> flags_;
  Buffer<uint64_t> words_;
  Buffer<Ix> table_;
  Buffer<Ix> room_;

  // Of the tile in hand.
  std::array<Index, 4> rows_{};  // with each accumulator
  Index terms_ = 1;
  Index entries_ = 1;
};

}  // namespace tessera
