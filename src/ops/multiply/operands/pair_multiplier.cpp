#include "ops/multiply/operands/pair_multiplier.hpp"

#include "kernels/block/binary.hpp"
#include "plan/thresholds/products.hpp"

namespace tessera {
namespace {

// The entries give way to their columns.
Places locate(const Pattern& pattern, Index* entries, Index* rows, size_t n) {
  for (size_t k = 0; k < n; ++k) {
    rows[k] = pattern.row_of_line(pattern.line_of_entry(entries[k]));
    entries[k] = pattern.columns[entries[k]];
  }
  return {rows, entries};
}

}  // namespace

PairMultiplier::PairMultiplier(const BinaryOp& op, const CompressedMatrix& A,
                               const CompressedMatrix& B, std::byte* to)
    : op_(op),
      A_(*A.pattern),
      B_(*B.pattern),
      a_(*A.values, op.x, op.reads_x()),
      b_(*B.values, op.y, op.reads_y()),
      results_(op.z),
      to_(to),
      shortest_run_(op.is_user() || op.is_positional() ? absent
                                                       : threshold::spgemm::shortest_unlisted_run) {
}

void PairMultiplier::flush() {
  if (size_ == 0) return;

  const void* x = a_.at(in_a_, size_);
  const void* y = b_.at(in_b_, size_);
  if (op_.reads_position()) {
    Index rows[2][block_size];
    const Places in_a = locate(A_, in_a_, rows[0], size_);
    map(op_, results_.data(), x, in_a, y, locate(B_, in_b_, rows[1], size_), size_);
  } else {
    map(op_, results_.data(), x, y, size_);
  }

  to_ = std::copy_n(results_.data(), size_ * op_.z->size, to_);
  size_ = 0;
}

void PairMultiplier::multiply_run(Index p, Range run) {
  flush();

  const void* x = a_.repeated(p, std::min<Index>(run.size(), block_size));
  for (Index first = run.begin; first < run.end; first += block_size) {
    const size_t n = std::min<Index>(block_size, run.end - first);
    map(op_, to_, x, b_.range(first, n), n);
    to_ += n * op_.z->size;
  }
}

}  // namespace tessera
