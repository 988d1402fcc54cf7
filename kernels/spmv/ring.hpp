#pragma once

// What the loops over CSR and over packs share.

#include "kernels/simd/semiring.hpp"
#include "kernels/spmv/parts.hpp"

namespace tessera::TESSERA_ISA {

// The processor's own fetching stops at each page, and falls behind when branches are mispredicted.
inline void fetch_ahead(const void* stream) {
  constexpr size_t distance = 2048;
  __builtin_prefetch(static_cast<const char*>(stream) + distance);
}

// How many entries ahead a vector that is out of the cache is fetched.
inline constexpr size_t vector_lead = 96;

template <class T, class Column>
[[gnu::always_inline]] inline void fetch_vector(const T* x, const Column* columns) {
#pragma GCC unroll 8
  for (size_t k = 0; k < chunk_rows; ++k) __builtin_prefetch(x + columns[vector_lead + k]);
}

// The vector is the semiring's first operand, and the matrix its second.
template <class Semiring>
struct Ring : Semiring {
  using T = typename Semiring::T;
  using Add = typename Semiring::Add;
  using Simd = Lanes<T>;
  using Vector = typename Simd::Vector;

  static constexpr bool reads_vector = Semiring::reads_x;
  static constexpr bool reads_matrix = Semiring::reads_y;
  static constexpr size_t parts = chunk_rows / Simd::count;

  explicit Ring(const Coding& coding) : Semiring(coding) {}

  template <class Column>
  [[gnu::always_inline]] static Vector gathered(const T* x, const Column* columns) {
    return Simd::each([&](size_t lane) { return x[columns[lane]]; });
  }

  // A sum for each lane of a chunk.
  struct Totals {
    Vector sums[parts];

    Totals() {
#pragma GCC unroll 4
      for (size_t part = 0; part < parts; ++part) sums[part] = Simd::splat(Add::neutral());
    }

    // Adds a term to the lanes whose bit is set. values(lane) gives the matrix's from that lane on.
    template <class Column, class Source>
    [[gnu::always_inline]] void add(const Ring& ring, unsigned bits, const T* x,
                                    const Column* columns, const Source& values) {
#pragma GCC unroll 4
      for (size_t part = 0; part < parts; ++part) {
        const size_t first = part * Simd::count;
        const Vector terms =
            ring.term([&] { return gathered(x, columns + first); }, [&] { return values(first); });
        const bool takes_all = __builtin_constant_p(bits) && bits == 0xFF;
        sums[part] = Add::apply(
            sums[part],
            takes_all ? terms : Simd::pick(bits, first, terms, Simd::splat(Add::neutral())));
      }
    }

    void store(T* to) const {
#pragma GCC unroll 4
      for (size_t part = 0; part < parts; ++part) Simd::store(to + part * Simd::count, sums[part]);
    }

    Vector joined() const {
      Vector all = sums[0];
#pragma GCC unroll 4
      for (size_t part = 1; part < parts; ++part) all = Add::apply(all, sums[part]);
      return all;
    }

    T total() const {
      Vector all = joined();

      // So many lanes are too slow to take out one by one.
      constexpr size_t lanes = Simd::count == 8 ? 2 : Simd::count;
      if constexpr (Simd::count == 8) {
        all = Add::apply(all, shuffled<4, 5, 6, 7, 0, 1, 2, 3>(all, all));
        all = Add::apply(all, shuffled<2, 3, 0, 1, 6, 7, 4, 5>(all, all));
      }

      T even = all[0];
      T odd = all[1];
#pragma GCC unroll 4
      for (size_t lane = 2; lane < lanes; lane += 2) {
        even = Add::apply(even, all[lane]);
        odd = Add::apply(odd, all[lane + 1]);
      }
      return Add::apply(even, odd);
    }
  };

  // The sum of one row, whose entries start at `first` in both arrays.
  template <class Column, class Value>
  [[gnu::always_inline]] T dot(const T* x, const Column* columns, const Value* values, size_t first,
                               size_t length, bool fetches_vector = false) const {
    const auto fetch_from = [&](size_t k) __attribute__((always_inline)) {
      if (reads_vector && fetches_vector) fetch_vector(x, columns + k);
      if constexpr (reads_vector) fetch_ahead(columns + k);
      if constexpr (reads_matrix) fetch_ahead(values + first + k);
    };

    if (length < chunk_rows) {
      fetch_from(0);
      T sum = Add::neutral();
      for (size_t k = 0; k < length; ++k) {
        sum = Add::apply(sum, this->term([&] { return x[columns[k]]; },
                                         [&] { return static_cast<T>(values[first + k]); }));
      }
      return sum;
    }

    Totals totals;
    const auto add_from = [&](size_t k, unsigned bits) __attribute__((always_inline)) {
      fetch_from(k);
      totals.add(*this, bits, x, columns + k,
                 [&](size_t lane) { return Simd::load(values + first + k + lane); });
    };

    size_t done = 0;
    for (; done + chunk_rows < length; done += chunk_rows) add_from(done, 0xFF);

    // The last step overlaps the one before, so that nothing past the row is read.
    add_from(length - chunk_rows, 0xFF00U >> (length - done));
    return totals.total();
  }

  // Of some terms. It takes `width` at a time, and may read that many past their end.
  template <size_t width>
  [[gnu::always_inline]] static Totals totals_of(const T* terms, size_t length) {
    Totals totals;
    for (; length > width; terms += width, length -= width) {
#pragma GCC unroll 8
      for (size_t first = 0; first < width; first += Simd::count) {
        Vector& own = totals.sums[first / Simd::count % parts];
        own = Add::apply(own, Simd::load(terms + first));
      }
    }

#pragma GCC unroll 8
    for (size_t first = 0; first < width; first += Simd::count) {
      Vector& own = totals.sums[first / Simd::count % parts];
      own = Simd::pick((1U << length) - 1, first, Add::apply(own, Simd::load(terms + first)), own);
    }
    return totals;
  }

  // Lane k has the sum of all the lanes of the k-th vector that next() gives.
  template <size_t vectors = Simd::count, class Source>
  [[gnu::always_inline]] static Vector sums_across(const Source& next) {
    if constexpr (vectors == 1) {
      return next();
    } else {
      const Vector first = sums_across<vectors / 2>(next);
      const Vector second = sums_across<vectors / 2>(next);
      return Add::apply(Simd::template interleaved<vectors / 2, 0>(first, second),
                        Simd::template interleaved<vectors / 2, 1>(first, second));
    }
  }

  T result_of(const RowSums& sums, size_t row, T sum) const {
    if (sums.start == nullptr) return this->value_of(sum);

    const T start = static_cast<const T*>(sums.start)[row * sums.start_step];
    return this->value_of(Add::apply(this->sum_of(start), sum));
  }

  Vector results_of(const RowSums& sums, size_t first_row, Vector own) const {
    if (sums.start == nullptr) return this->value_of(own);

    const T* const start = static_cast<const T*>(sums.start);
    const Vector starts =
        sums.start_step == 0 ? Simd::splat(*start) : Simd::load(start + first_row);
    return this->value_of(Add::apply(this->sum_of(starts), own));
  }

  static bool allows(const RowSums& sums, size_t row) {
    return sums.allowed == nullptr || sums.allowed[row] != 0;
  }
};

// Calls visit(std::type_identity<the ring>).
template <class Visitor>
auto visit_ring(const FusedKind& kind, const Visitor& visit) {
  return visit_semiring<FusedAdd::min>(kind, [&]<class Semiring>(std::type_identity<Semiring>) {
    return visit(std::type_identity<Ring<Semiring>>());
  });
}

}  // namespace tessera::TESSERA_ISA
