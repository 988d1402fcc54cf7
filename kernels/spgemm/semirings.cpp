#include "kernels/simd/operators.hpp"
#include "kernels/spgemm/parts.hpp"
#include "kernels/spgemm/row_walk.hpp"

namespace tessera::TESSERA_ISA {
namespace {

// Sums of type T from operands stored as Stored, which are combined as Work.
template <class T, class Stored, class Work, template <class> class Add,
          template <class> class Multiply>
struct Loops {
  // An operand that the multiply does not use is not read, and may be of any type.
  static Work term(const void* a, size_t p, const void* b, size_t q) {
    if constexpr (std::is_same_v<Multiply<T>, First<T>>) {
      return static_cast<const Stored*>(a)[p];
    } else if constexpr (std::is_same_v<Multiply<T>, Second<T>>) {
      return static_cast<const Stored*>(b)[q];
    } else {
      return Multiply<Work>::apply(Work{static_cast<const Stored*>(a)[p]},
                                   Work{static_cast<const Stored*>(b)[q]});
    }
  }

  // Two terms at a time, so that half the additions need not wait for the sum.
  static void sum_runs(const Terms<Ix>& terms, const void* a, const void* b, void* sums) {
    const Terms<Ix> own = terms;
    const auto term_at = [&](size_t t) { return term(a, own.in_a[t], b, own.in_b[t]); };

    for (size_t run = 0; run < own.runs; ++run) {
      size_t t = own.starts[run];
      const size_t last = own.starts[run + 1] - 1;

      // An odd number of terms starts with one, and an even number with two.
      const size_t second = t + (last - t) % 2;
      const Work choices[] = {term_at(t), Add<Work>::apply(term_at(t), term_at(second))};
      Work sum = choices[second - t];

      for (t = second + 1; t < last; t += 2) {
        sum = Add<Work>::apply(sum, Add<Work>::apply(term_at(t), term_at(t + 1)));
      }
      static_cast<T*>(sums)[run] = static_cast<T>(sum);
    }
  }

  static void clear_slots(void* sums, size_t n) {
    for (size_t slot = 0; slot < n; ++slot) static_cast<T*>(sums)[slot] = Add<T>::neutral();
  }

  static void add_runs(const Terms<Ix>& terms, const void* a, const void* b,
                       const Slots<Ix>& slots) {
    add_to_slots(terms, a, b, static_cast<T*>(slots.sums), slots.present, slots.first);
  }

  static void add_to_slots(Terms<Ix> terms, const void* __restrict a, const void* __restrict b,
                           T* __restrict sums, uint8_t* __restrict present, Ix first) {
    for (size_t run = 0; run < terms.runs; ++run) {
      const Ix p = terms.in_a[run];
      for (size_t t = terms.starts[run], end = terms.starts[run + 1]; t < end; ++t) {
        const Ix slot = terms.in_mask[t] - first;
        sums[slot] = Add<T>::apply(sums[slot], static_cast<T>(term(a, p, b, terms.in_b[t])));
        present[slot] = 1;
      }
    }
  }

  static void add_row(const ProductRow<Ix>& row, const KnownRow<Ix>& known, const void* a,
                      const void* b, void* sums, void* values) {
    add_to_span(row, known, a, b, static_cast<T*>(sums), static_cast<T*>(values));
  }

  static void add_to_span(ProductRow<Ix> row, KnownRow<Ix> known, const void* __restrict a,
                          const void* __restrict b, T* __restrict sums, T* __restrict values) {
    for (size_t k = 0; known.is_masked && k < known.size; ++k) {
      sums[known.columns[k] - known.lowest] = Add<T>::neutral();
    }

    for (size_t p = row.first; p < row.end; ++p) {
      const Ix ahead = row.B.offsets[row.partners[p + rows_ahead]];
      __builtin_prefetch(row.B.indices + ahead);
      __builtin_prefetch(static_cast<const T*>(b) + ahead);
      __builtin_prefetch(static_cast<const T*>(b) + ahead + 8);

      const Ix* bounds = row.B.offsets + row.partners[p];
      const T factor = std::is_same_v<Multiply<T>, Second<T>> ? T{} : static_cast<const T*>(a)[p];
      const size_t end = bounds[1];
      size_t q = bounds[0];

      // The columns of one row of B are all different.
      for (; q + terms_at_once <= end; q += terms_at_once) {
        Ix places[terms_at_once];
        T totals[terms_at_once];
#pragma GCC unroll 4
        for (size_t k = 0; k < terms_at_once; ++k) {
          places[k] = row.B.indices[q + k] - known.lowest;
          totals[k] = Add<T>::apply(sums[places[k]], term(&factor, 0, b, q + k));
        }
#pragma GCC unroll 4
        for (size_t k = 0; k < terms_at_once; ++k) sums[places[k]] = totals[k];
      }

      for (; q < end; ++q) {
        T& sum = sums[row.B.indices[q] - known.lowest];
        sum = Add<T>::apply(sum, term(&factor, 0, b, q));
      }
    }

    for (size_t k = 0; k < known.size; ++k) {
      T& sum = sums[known.columns[k] - known.lowest];
      values[k] = sum;
      sum = Add<T>::neutral();
    }
  }

  static SemiringKernels<Ix> kernels() {
    if constexpr (std::is_same_v<Stored, T>) {
      return {sum_runs, clear_slots, add_runs, add_row};
    } else {
      return {sum_runs, clear_slots, add_runs, nullptr};
    }
  }
};

template <class T, class Stored, class Work>
SemiringKernels<Ix> kernels_of(FusedSemiring semiring) {
  switch (semiring) {
    case FusedSemiring::plus_times: return Loops<T, Stored, Work, Plus, Times>::kernels();
    case FusedSemiring::plus_first: return Loops<T, Stored, Work, Plus, First>::kernels();
    case FusedSemiring::plus_second: return Loops<T, Stored, Work, Plus, Second>::kernels();
    case FusedSemiring::min_plus: return Loops<T, Stored, Work, Min, Plus>::kernels();
    case FusedSemiring::min_first: return Loops<T, Stored, Work, Min, First>::kernels();
    case FusedSemiring::min_second: return Loops<T, Stored, Work, Min, Second>::kernels();
    case FusedSemiring::max_min: return Loops<T, Stored, Work, Max, Min>::kernels();
    case FusedSemiring::any_first: return Loops<T, Stored, Work, Any, First>::kernels();
    default: return Loops<T, Stored, Work, Any, Second>::kernels();
  }
}

// Bytes are combined exactly, as integers, whatever the type of the sum.
template <class T>
SemiringKernels<Ix> kernels_of(FusedKind kind) {
  return kind.narrowed ? kernels_of<T, uint8_t, int64_t>(kind.semiring)
                       : kernels_of<T, T, T>(kind.semiring);
}

}  // namespace

SemiringKernels<Ix> semiring_kernels(FusedKind kind) {
  switch (kind.type) {
    case FusedType::int32: return kernels_of<int32_t>(kind);
    case FusedType::int64: return kernels_of<int64_t>(kind);
    case FusedType::fp32: return kernels_of<float>(kind);
    default: return kernels_of<double>(kind);
  }
}

}  // namespace tessera::TESSERA_ISA
