#include "kernels/simd/semiring.hpp"
#include "kernels/spgemm/parts.hpp"
#include "kernels/spgemm/results.hpp"
#include "kernels/spgemm/row_walk.hpp"

namespace tessera::TESSERA_ISA {
namespace {

template <class R>
struct SlotLoops {
  using T = typename R::T;

  static void clear(void* sums, size_t n) {
    Lanes<T>::fill(static_cast<T*>(sums), n, R::Add::neutral());
  }

  static void finish(const FusedFactors& factors, void* sums, size_t n) {
    if (!R::is_coded && factors.result_size == sizeof(T)) return;

    const R ring(factors.coding);
    with_results<T>(sums, factors.result_size, [&](const auto& store) {
      for (size_t k = 0; k < n; ++k) store(k, ring.value_of(static_cast<const T*>(sums)[k]));
    });
  }
};

// Sums over R from operands stored as Stored, which are combined over Work.
template <class R, class Stored, class Work>
struct Loops {
  using T = typename R::T;
  using Add = typename R::Add;

  static auto term(const Work& ring, const void* a, size_t p, const void* b, size_t q) {
    using Number = typename Work::T;
    return ring.term([&] { return static_cast<Number>(static_cast<const Stored*>(a)[p]); },
                     [&] { return static_cast<Number>(static_cast<const Stored*>(b)[q]); });
  }

  // Two terms at a time, so that half the additions need not wait for the sum.
  static void sum_runs(const Terms<Ix>& terms, const FusedFactors& factors, void* values) {
    using Sum = typename Work::Add;
    const Work ring(factors.coding);
    const Terms<Ix> own = terms;
    const auto term_at = [&, a = factors.a, b = factors.b](size_t t) {
      return term(ring, a, own.in_a[t], b, own.in_b[t]);
    };

    for (size_t run = 0; run < own.runs; ++run) {
      size_t t = own.starts[run];
      const size_t last = own.starts[run + 1] - 1;

      // An odd number of terms starts with one, and an even number with two.
      const size_t second = t + (last - t) % 2;
      const typename Work::T choices[] = {term_at(t), Sum::apply(term_at(t), term_at(second))};
      auto sum = choices[second - t];

      for (t = second + 1; t < last; t += 2) {
        sum = Sum::apply(sum, Sum::apply(term_at(t), term_at(t + 1)));
      }
      static_cast<T*>(values)[run] = static_cast<T>(sum);
    }
    SlotLoops<R>::finish(factors, values, own.runs);
  }

  static void add_runs(const Terms<Ix>& terms, const FusedFactors& factors,
                       const Slots<Ix>& slots) {
    add_to_slots(Work(factors.coding), terms, factors.a, factors.b, static_cast<T*>(slots.sums),
                 slots.present, slots.first);
  }

  static void add_to_slots(Work ring, Terms<Ix> terms, const void* __restrict a,
                           const void* __restrict b, T* __restrict sums,
                           uint8_t* __restrict present, Ix first) {
    for (size_t run = 0; run < terms.runs; ++run) {
      const Ix p = terms.in_a[run];
      for (size_t t = terms.starts[run], end = terms.starts[run + 1]; t < end; ++t) {
        const Ix slot = terms.in_mask[t] - first;
        sums[slot] = Add::apply(sums[slot], static_cast<T>(term(ring, a, p, b, terms.in_b[t])));
        present[slot] = 1;
      }
    }
  }

  static void add_terms(const PlacedTerms<Ix>& given, const FusedFactors& factors, void* slots) {
    const R ring(factors.coding);
    const PlacedTerms<Ix> terms = given;
    const void* const a = factors.a;
    const void* const b = factors.b;
    T* const sums = static_cast<T*>(slots);

#pragma GCC unroll 2
    for (size_t t = 0; t < terms.size; ++t) {
      T& sum = sums[terms.places[t]];
      sum = Add::apply(sum, term(ring, a, terms.in_a[t], b, terms.in_b[t]));
    }
  }

  static void add_row(const ProductRow<Ix>& row, const KnownRow<Ix>& given,
                      const FusedFactors& factors, void* span, void* values) {
    const R ring(factors.coding);
    const KnownRow<Ix> known = given;
    T* const sums = static_cast<T*>(span);

    for (size_t k = 0; known.is_masked && k < known.size; ++k) {
      sums[known.columns[k] - known.lowest] = Add::neutral();
    }
    add_to_span(ring, row, known.lowest, factors.a, factors.b, sums);

    with_results<T>(values, factors.result_size, [&](const auto& store) {
      for (size_t k = 0; k < known.size; ++k) {
        T& sum = sums[known.columns[k] - known.lowest];
        store(k, ring.value_of(sum));
        sum = Add::neutral();
      }
    });
  }

  static void add_to_span(R ring, ProductRow<Ix> row, Ix lowest, const void* __restrict a,
                          const void* __restrict b, T* __restrict sums) {
    for (size_t p = row.first; p < row.end; ++p) {
      const size_t ahead = partner_of(row, p + rows_ahead).begin;
      __builtin_prefetch(row.indices + ahead);
      if constexpr (R::reads_y) {
        __builtin_prefetch(static_cast<const T*>(b) + ahead);
        __builtin_prefetch(static_cast<const T*>(b) + ahead + 8);
      }

      const T factor = R::reads_x ? static_cast<const T*>(a)[p] : T{};
      auto [q, end] = partner_of(row, p);

      // The columns of one row of B are all different.
      for (; q + terms_at_once <= end; q += terms_at_once) {
        Ix places[terms_at_once];
        T totals[terms_at_once];
#pragma GCC unroll 4
        for (size_t k = 0; k < terms_at_once; ++k) {
          places[k] = row.indices[q + k] - lowest;
          totals[k] = Add::apply(sums[places[k]], term(ring, &factor, 0, b, q + k));
        }
#pragma GCC unroll 4
        for (size_t k = 0; k < terms_at_once; ++k) sums[places[k]] = totals[k];
      }

      for (; q < end; ++q) {
        T& sum = sums[row.indices[q] - lowest];
        sum = Add::apply(sum, term(ring, &factor, 0, b, q));
      }
    }
  }
};

// Where no coding is needed, bytes are combined exactly, as integers, whatever the type of the sum.
template <class T, FusedAdd add, FusedMultiply multiply>
SemiringKernels<Ix> kernels_of(std::type_identity<CodedSemiring<T, add, multiply>> /*semiring*/,
                               bool narrowed) {
  using R = CodedSemiring<T, add, multiply>;
  using Exact = CodedSemiring<int64_t, add, multiply>;
  using Plain = Loops<R, T, R>;
  using Narrowed = Loops<R, uint8_t, std::conditional_t<R::is_coded, R, Exact>>;
  using Sums = SlotLoops<R>;

  if (narrowed) return {Narrowed::sum_runs, Sums::clear, Narrowed::add_runs, Sums::finish};
  return {Plain::sum_runs, Sums::clear,    Plain::add_runs,
          Sums::finish,    Plain::add_row, Plain::add_terms};
}

}  // namespace

SemiringKernels<Ix> semiring_kernels(const FusedKind& kind, bool narrowed) {
  return visit_semiring<FusedAdd::any>(
      kind, [=](auto semiring) { return kernels_of(semiring, narrowed); });
}

}  // namespace tessera::TESSERA_ISA
