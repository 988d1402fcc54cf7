#pragma once

#include "kernels/block/binary.hpp"
#include "kernels/kernel_set.hpp"
#include "ops/reduce/dense_lines.hpp"
#include "runtime/flags.hpp"
#include "storage/block_reader.hpp"

namespace tessera {

// The terms of sums along dense lines, for one thread: from consecutive places or from a list.
class LineTerms {
 public:
  LineTerms(const LineSums& job, const Matrix& vector)
      : multiply_(job.scaling ? &job.scaling->multiply : nullptr),
        a_(*job.A.values, multiply_ ? multiply_->x : job.add.z, !multiply_ || multiply_->reads_x()),
        u_(*vector.values, multiply_ ? multiply_->y : vector.type(),
           multiply_ && multiply_->reads_y()),
        products_(job.add.z) {}

  // With the vector's entries from one position on, or with that one for all.
  const void* along(Index place, Index position, size_t n) {
    return scaled(a_.range(place, n), u_.range(position, n), n);
  }
  const void* across(Index place, Index position, size_t n) {
    return scaled(a_.range(place, n), u_.repeated(position, n), n);
  }

  // Of one column in some rows, which start at these places.
  const void* down(const Index* starts, Index column, Index position, size_t n) {
    for (size_t k = 0; k < n; ++k) in_a_[k] = starts[k] + column;
    return scaled(a_.at(in_a_, n), u_.repeated(position, n), n);
  }

  // Those terms of `along` that have a flag, and how many they are.
  std::pair<size_t, const void*> flagged(const uint8_t* flags, Index place, Index position,
                                         size_t n) {
    SelectionWord words[block_size / 64];
    const size_t count = (n + 63) / 64;
    for (size_t w = 0; w < count; ++w)
      words[w].bits = flag_bits(flags + 64 * w, std::min<size_t>(64, n - 64 * w));

    const size_t kept = selection_.tally(words, count);
    selection_.compact(products_.data(), along(place, position, n), products_.type()->size, words,
                       count);
    return {kept, products_.data()};
  }

  // There is always room for 64 more.
  void list(Index place, Index position, bool is_term = true) {
    in_a_[listed] = place;
    in_u_[listed] = position;
    listed += is_term;
  }
  bool is_nearly_full() const { return listed > block_size - 64; }

  const void* of_list() {
    const size_t n = std::exchange(listed, 0);
    return scaled(a_.at(in_a_, n), u_.at(in_u_, n), n);
  }

  uint16_t listed = 0;  // narrow, so that the compiler knows that the lists do not overlap it

 private:
  const void* scaled(const void* a, const void* u, size_t n) {
    if (multiply_ == nullptr) return a;
    map(*multiply_, products_.data(), a, u, n);
    return products_.data();
  }

  const SelectionKernels& selection_ = kernels<uint32_t>().selection;
  const BinaryOp* multiply_;

  // A vector that is stored across two cache lines takes twice the time.
  alignas(32) BlockReader a_;
  alignas(32) BlockReader u_;
  alignas(32) Block products_;
  Index in_a_[block_size];
  Index in_u_[block_size];
};

}  // namespace tessera
