#include "ops/multiply/spgemm/general_terms.hpp"

#include "runtime/off_stack.hpp"

namespace tessera {

template <class Ix>
GeneralTerms<Ix>::GeneralTerms(const Arithmetic& arithmetic, const SpgemmPatterns& patterns,
                               const Values& a, const Values& b)
    : reads_position_(arithmetic.semiring.multiply.reads_position()),
      patterns_(patterns),
      adder_(arithmetic.semiring, arithmetic.loops, a, b) {}

template <class Ix>
void GeneralTerms<Ix>::add(const Matches<Ix>& matches, Target target, const Slots<Ix>& slots) {
  const bool is_saxpy = target == Target::mask_entries;
  const Ix* all_in_a = target == Target::mirror_entry ? matches.visited : matches.held;
  const Ix* all_in_b = target == Target::mirror_entry ? matches.held : matches.visited;
  if constexpr (std::is_same_v<Ix, uint32_t>) {
    if (const auto [loops, terms] = adder_.in_place(); loops != nullptr && !is_saxpy) {
      const GB_Lists lists{matches.starts[matches.runs], all_in_a, all_in_b, nullptr, false};
      return loops->sum_runs(terms, &lists, matches.runs, matches.starts,
                             static_cast<char*>(slots.sums));
    }
  }

  const size_t total = matches.starts[matches.runs];
  Ix run = 0;
  for (size_t first = 0; first < total; first += block_size) {
    const size_t n = std::min(block_size, total - first);
    for (size_t t = 0; t < n; ++t) {
      run += first + t == matches.starts[run + 1];
      run_of_term_[t] = run;
    }
    for (size_t t = 0; is_saxpy && t < n; ++t) {
      driver_entries_[t] = matches.entries[run_of_term_[t]];
      mask_slots_[t] = matches.held[first + t] - slots.first;
    }

    const Ix* in_a = is_saxpy ? driver_entries_ : all_in_a + first;
    const Ix* in_b = all_in_b + first;
    const Ix* in_sums = is_saxpy ? mask_slots_ : run_of_term_;
    if (reads_position_) {
      const void* terms = multiply_with_places(matches, target, first, n, in_a, in_b);
      adder_.add(terms, in_sums, n, slots.sums, slots.present);
    } else {
      adder_.add(in_a, in_b, in_sums, n, slots.sums, slots.present);
    }
  }
}

// The terms are A(i,k) B(k,j).
template <class Ix>
const void* GeneralTerms<Ix>::multiply_with_places(const Matches<Ix>& matches, Target target,
                                                   size_t first, size_t n, const Ix* in_a,
                                                   const Ix* in_b) {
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
  return adder_.multiply(in_a, {i, k}, in_b, {k, j}, n);
}

template class GeneralTerms<uint32_t>;
template class GeneralTerms<uint64_t>;

}  // namespace tessera
