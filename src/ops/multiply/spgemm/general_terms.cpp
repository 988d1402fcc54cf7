#include "ops/multiply/spgemm/general_terms.hpp"

#include "kernels/block/binary.hpp"
#include "runtime/off_stack.hpp"

namespace tessera {

template <class Ix>
GeneralTerms<Ix>::GeneralTerms(const Semiring& semiring, const SpgemmPatterns& patterns,
                               const Values& a, const Values& b)
    : semiring_(semiring),
      patterns_(patterns),
      a_(a, semiring.multiply.x, semiring.multiply.reads_x()),
      b_(b, semiring.multiply.y, semiring.multiply.reads_y()),
      terms_(semiring.multiply.z) {}

template <class Ix>
void GeneralTerms<Ix>::add(const Matches<Ix>& matches, Target target, const Slots<Ix>& slots) {
  const size_t total = matches.starts[matches.runs];
  size_t run = 0;

  for (size_t first = 0; first < total; first += block_size) {
    const size_t n = std::min(block_size, total - first);
    for (size_t t = 0; t < n; ++t) {
      run += first + t == matches.starts[run + 1];
      run_of_term_[t] = run;
    }

    multiply(matches, target, first, n);

    Index slot_of_term[block_size];
    for (size_t t = 0; t < n; ++t) {
      slot_of_term[t] =
          target == Target::mask_entries ? matches.held[first + t] - slots.first : run_of_term_[t];
    }
    fold_scattered(semiring_.add, slots.sums, slots.present, slot_of_term, terms_.data(), n);
  }
}

template <class Ix>
void GeneralTerms<Ix>::multiply(const Matches<Ix>& matches, Target target, size_t first, size_t n) {
  const Ix* in_a = matches.held + first;
  const Ix* in_b = matches.visited + first;

  Ix driver_entries[block_size];
  if (target == Target::mask_entries) {
    for (size_t t = 0; t < n; ++t) driver_entries[t] = matches.entries[run_of_term_[t]];
    in_a = driver_entries;
  } else if (target == Target::mirror_entry) {
    std::swap(in_a, in_b);
  }

  const BinaryOp& op = semiring_.multiply;
  const void* x = a_.at(in_a, n);
  const void* y = b_.at(in_b, n);
  if (!op.reads_position()) return map(op, terms_.data(), x, y, n);

  // The terms are A(i,k) B(k,j).
  const OffStack<std::array<Index[block_size], 3>> places;
  auto& [i, j, k] = *places;
  for (size_t t = 0; t < n; ++t) {
    const Index run = run_of_term_[t];
    i[t] = patterns_.driver.row_of_line(matches.lines[run]);
    j[t] = patterns_.driver.columns[matches.entries[run]];
    k[t] = patterns_.held.columns[matches.held[first + t]];
    if (target == Target::mask_entries) std::swap(j[t], k[t]);
    if (target == Target::mirror_entry) std::swap(i[t], j[t]);
  }
  map(op, terms_.data(), x, {i, k}, y, {k, j}, n);
}

template class GeneralTerms<uint32_t>;
template class GeneralTerms<uint64_t>;

}  // namespace tessera
