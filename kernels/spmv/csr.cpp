// The products that read a matrix as it is stored.

#include "kernels/simd/entry_rows.hpp"
#include "kernels/spmv/ring.hpp"
#include "runtime/flags.hpp"

namespace tessera::TESSERA_ISA {
namespace {

constexpr size_t rows_at_once = 32;
constexpr size_t most_terms = 20 * rows_at_once;
constexpr size_t staged_terms = 512;
constexpr size_t shortest_walked_row = 32;

// The first position in a range, which is not empty, whose column is at least `column`.
size_t lower_bound(const uint32_t* columns, size_t first, size_t end, uint32_t column) {
  for (size_t size = end - first; size > 1; size -= size / 2) {
    first = columns[first + size / 2] < column ? first + size / 2 : first;
  }
  return first + (columns[first] < column);
}

// Byte k is 1 if bit k is set. Each byte gets its own bit, and adding 127 carries that to the top.
uint64_t bytes_of_bits(unsigned bits) {
  constexpr uint64_t ones = 0x0101010101010101;
  constexpr uint64_t own_bits = 0x8040201008040201;
  return ((((bits * ones) & own_bits) + 127 * ones) >> 7) & ones;
}

uint64_t word_at(const uint8_t* flags) {
  uint64_t word = 0;
  __builtin_memcpy(&word, flags, sizeof word);
  return word;
}

void set_flags(uint8_t* flags, uint64_t eight) {
  eight |= word_at(flags);
  __builtin_memcpy(flags, &eight, sizeof eight);
}

template <class R>
struct CsrLoops {
  using T = typename R::T;
  using Add = typename R::Add;
  using Simd = typename R::Simd;

  // Short rows are taken in blocks. Their terms come first, in one loop that knows no rows, and
  // then their sums, with masks instead of branches that could not be predicted.
  static void pull(const Coding& coding, const CsrRows& rows, uint32_t first, uint32_t end,
                   FullVector vector, const RowSums& output) {
    const R ring(coding);
    const CsrRows A = rows;
    const RowSums sums = output;
    const T* const x = static_cast<const T*>(vector.values);
    const T* const values = static_cast<const T*>(A.values);
    T* const y = static_cast<T*>(sums.y);

    T terms[most_terms + 2 * chunk_rows];
    Simd::fill(terms, most_terms + 2 * chunk_rows, 0);

    for (size_t row = first; row < end;) {
      const size_t start = A.offsets[row];
      const size_t stop = smaller<size_t>(row + rows_at_once, end);
      const size_t n = A.offsets[stop] - start;
      const bool fetches = A.fetches_vector && start + n + vector_lead + chunk_rows < A.end_valued;

      if (n > most_terms || sums.allowed != nullptr) {
        for (; row < stop; ++row) {
          const size_t p = A.offsets[row];
          const size_t length = R::allows(sums, row) ? A.offsets[row + 1] - p : 0;
          const T sum = ring.dot(x, A.columns + p, values, p - A.first_valued, length, fetches);
          y[row] = ring.result_of(sums, row, sum);
        }
        continue;
      }

      list_terms(ring, x, A.columns + start, values, start - A.first_valued, n, fetches, terms);

      // Rows of about a chunk's length would end in the first step or the second at random.
      if (n > 7 * rows_at_once) {
        sum_rows<2 * chunk_rows>(ring, A.offsets, row, stop, terms, sums);
      } else {
        sum_rows<chunk_rows>(ring, A.offsets, row, stop, terms, sums);
      }
      row = stop;
    }
  }

  template <size_t width>
  [[gnu::always_inline]] static void sum_rows(const R& ring, const uint32_t* offsets, size_t first,
                                              size_t end, const T* terms, const RowSums& sums) {
    T* const y = static_cast<T*>(sums.y);
    const auto next_row = [&]() __attribute__((always_inline)) {
      const size_t length = offsets[first + 1] - offsets[first];
      ++first;
      terms += length;
      return R::template totals_of<width>(terms - length, length);
    };

    for (size_t row = first; row + Simd::count <= end; row = first) {
      const auto own =
          R::sums_across([&]() __attribute__((always_inline)) { return next_row().joined(); });
      Simd::store(y + row, ring.results_of(sums, row, own));
    }
    for (size_t row = first; row < end; ++row)
      y[row] = ring.result_of(sums, row, next_row().total());
  }

  static void list_terms(R ring, const T* x, const uint32_t* columns, const T* values, size_t first,
                         size_t n, bool fetches_vector, T* terms) {
    size_t k = 0;
    for (; k + Simd::count <= n; k += Simd::count) {
      if (R::reads_vector && fetches_vector && k % chunk_rows == 0) fetch_vector(x, columns + k);
      if constexpr (R::reads_vector) fetch_ahead(columns + k);
      if constexpr (R::reads_matrix) fetch_ahead(values + first + k);
      Simd::store(terms + k, ring.term([&] { return R::gathered(x, columns + k); },
                                       [&] { return Simd::load(values + first + k); }));
    }
    for (; k < n; ++k)
      terms[k] = ring.term([&] { return x[columns[k]]; }, [&] { return values[first + k]; });
  }

  // Of the vector's value at a position, and the matrix's at an entry.
  [[gnu::always_inline]] static T term(const R& ring, const void* x, size_t position,
                                       const CsrRows& A, size_t p) {
    return ring.term([&] { return static_cast<const T*>(x)[position]; },
                     [&] { return static_cast<const T*>(A.values)[p - A.first_valued]; });
  }

  static void pull_flagged(const Coding& coding, const CsrRows& rows, uint32_t first, uint32_t end,
                           BitmapVector x, const RowSums& output, uint8_t* present) {
    const R ring(coding);
    const CsrRows A = rows;
    const RowSums sums = output;

    for (size_t row = first; row < end; ++row) {
      const size_t stop = R::allows(sums, row) ? A.offsets[row + 1] : 0;
      size_t p = A.offsets[row];
      T sum = Add::neutral();
      unsigned found = 0;

      if (p + chunk_rows <= stop) {
        typename R::Totals totals;
        for (; p + chunk_rows <= stop; p += chunk_rows) {
          unsigned bits = 0;
#pragma GCC unroll 8
          for (size_t k = 0; k < chunk_rows; ++k) bits |= x.flags[A.columns[p + k]] << k;

          fetch_ahead(A.columns + p);
          totals.add(ring, bits, static_cast<const T*>(x.values), A.columns + p, [&](size_t lane) {
            return Simd::load(static_cast<const T*>(A.values) + (p + lane - A.first_valued));
          });
          found |= bits;
        }
        sum = totals.total();
      }

      for (; p < stop; ++p) {
        const uint32_t k = A.columns[p];

        // A branch on the flag could not be predicted.
        const T choices[] = {Add::neutral(), term(ring, x.values, k, A, p)};
        sum = Add::apply(choices[x.flags[k]], sum);
        found |= x.flags[k];
      }
      static_cast<T*>(sums.y)[row] = ring.result_of(sums, row, sum);
      present[row] = found != 0;
    }
  }

  static void begin_push(const Coding& coding, const ColumnSums& own) {
    const T start = own.present != nullptr ? Add::neutral() : R(coding).value_of(Add::neutral());
    Simd::fill(static_cast<T*>(own.sums) + own.first, own.end - own.first, start);
    if (own.present != nullptr) __builtin_memset(own.present + own.first, 0, own.end - own.first);
  }

  // Calls add(column, term) for a push's terms. Where a short row ends could not be predicted, so
  // neither way has a loop for one.
  template <class Adder>
  [[gnu::always_inline]] static void for_each_pushed(const R& ring, const CsrRows& A,
                                                     const Frontier& x, const ColumnSums& own,
                                                     const Adder& add) {
    const bool takes_every_entry =
        x.indices == nullptr && x.flags == nullptr && own.has_all_columns;
    if (takes_every_entry &&
        A.offsets[x.end] - A.offsets[x.begin] < shortest_walked_row * (x.end - x.begin)) {
      push_entries(ring, A, x, static_cast<const T*>(own.sums), add);
    } else {
      push_rows(ring, A, x, own, add);
    }
  }

  // One loop over the entries, with the row of each.
  template <class Adder>
  [[gnu::always_inline]] static void push_entries(const R& ring, const CsrRows& matrix,
                                                  const Frontier& x, const T* sums,
                                                  const Adder& add) {
    const CsrRows A = matrix;
    const void* const factors = x.values;
    const size_t end = A.offsets[x.end];
    auto row = static_cast<uint32_t>(x.begin);

    for (size_t first = A.offsets[x.begin]; first < end; first += staged_terms) {
      const size_t n = smaller(staged_terms, end - first);
      const uint32_t* const columns = A.columns + first;
      const bool fetches = A.fetches_vector && first + n + vector_lead < A.end_valued;

      uint32_t rows[staged_terms + lanes];
      row = rows_of_entries(A.offsets, row, first, n, rows);

      size_t k = 0;
      for (; k + chunk_rows <= n; k += chunk_rows) {
        fetch_ahead(columns + k);
        if constexpr (R::reads_matrix)
          fetch_ahead(static_cast<const T*>(A.values) + (first + k - A.first_valued));
        if (fetches) fetch_vector(sums, columns + k);

        T terms[chunk_rows];
#pragma GCC unroll 8
        for (size_t t = 0; t < chunk_rows; ++t)
          terms[t] = term(ring, factors, rows[k + t], A, first + k + t);
#pragma GCC unroll 8
        for (size_t t = 0; t < chunk_rows; ++t) add(columns[k + t], terms[t]);
      }
      for (; k < n; ++k) add(columns[k], term(ring, factors, rows[k], A, first + k));
    }
  }

  // The last terms of each row are first listed, a whole chunk at a time.
  template <class Adder>
  [[gnu::always_inline]] static void push_rows(const R& ring, const CsrRows& rows,
                                               const Frontier& vector, const ColumnSums& own,
                                               const Adder& add) {
    const CsrRows A = rows;
    const Frontier x = vector;
    const T* const sums = static_cast<const T*>(own.sums);
    const uint32_t first = own.first;
    const uint32_t end = own.end;
    const bool has_all_columns = own.has_all_columns;

    uint32_t columns[staged_terms + chunk_rows];
    T terms[staged_terms + chunk_rows];
    size_t n = 0;

    const auto add_staged = [&]() __attribute__((always_inline)) {
#pragma GCC unroll 2
      for (size_t k = 0; k < n; ++k) add(columns[k], terms[k]);
      n = 0;
    };

    for_each_flagged(
        x.flags, x.begin, x.end, [&](size_t position) __attribute__((always_inline)) {
          const size_t row = x.indices != nullptr ? x.indices[position] : position;
          const T factor = R::reads_vector ? static_cast<const T*>(x.values)[position] : T{};
          size_t p = A.offsets[row];
          size_t stop = A.offsets[row + 1];

          if (!has_all_columns) {
            if (p == stop || A.columns[p] >= end || A.columns[stop - 1] < first) return;
            if (A.columns[p] < first) p = lower_bound(A.columns, p, stop, first);
            if (A.columns[stop - 1] >= end) stop = lower_bound(A.columns, p, stop, end);
          }

          const auto chunk_of_terms = [&](T * to) __attribute__((always_inline)) {
            const T* const values = static_cast<const T*>(A.values) + (p - A.first_valued);
            fetch_ahead(A.columns + p);
            if constexpr (R::reads_matrix) fetch_ahead(values);
            if (A.fetches_vector && p + chunk_rows + vector_lead < A.end_valued)
              fetch_vector(sums, A.columns + p);

#pragma GCC unroll 4
            for (size_t k = 0; k < chunk_rows; k += Simd::count) {
              Simd::store(to + k, ring.term([&] { return Simd::splat(factor); },
                                            [&] { return Simd::load(values + k); }));
            }
          };

          for (; p + chunk_rows < stop; p += chunk_rows) {
            T some[chunk_rows];
            chunk_of_terms(some);
#pragma GCC unroll 8
            for (size_t k = 0; k < chunk_rows; ++k) add(A.columns[p + k], some[k]);
          }

          if (p + chunk_rows > A.end_valued) [[unlikely]] {
            for (; p < stop; ++p) add(A.columns[p], term(ring, &factor, 0, A, p));
            return;
          }
          chunk_of_terms(terms + n);
          __builtin_memcpy(columns + n, A.columns + p, chunk_rows * sizeof(uint32_t));
          n += stop - p;
          if (n > staged_terms) add_staged();
        });
    add_staged();
  }

  // A sum that has changed shows that it has a term, so flags are seldom written at random.
  static void push(const Coding& coding, const CsrRows& A, const Frontier& x,
                   const ColumnSums& own) {
    T* const sums = static_cast<T*>(own.sums);
    uint8_t* const present = own.present;

    for_each_pushed(R(coding), A, x, own, [=](uint32_t j, T term) {
      const T sum = sums[j] = Add::apply(sums[j], term);
      if (is_neutral(sum)) [[unlikely]]
        present[j] = 1;
    });
  }

  static void join_pushes(const ColumnSums& own, const ColumnSums& other) {
    T* const sums = static_cast<T*>(own.sums);
    const T* const others = static_cast<const T*>(other.sums);
    uint8_t* const flags = own.present;
    const uint8_t* const other_flags = other.present;
    const auto neutral = Simd::splat(Add::neutral());

    // Two sums may cancel, so those that have changed are flagged now.
    size_t j = own.first;
    for (; j + 8 <= own.end; j += 8) {
      unsigned same = 0;
#pragma GCC unroll 4
      for (size_t k = 0; k < 8; k += Simd::count) {
        const auto some = Simd::load(others + j + k);
        same |= Simd::identical(some, neutral) << k;
        Simd::store(sums + j + k, Add::apply(Simd::load(sums + j + k), some));
      }
      set_flags(flags + j, word_at(other_flags + j) | bytes_of_bits(same ^ 0xFF));
    }
    for (; j < own.end; ++j) {
      flags[j] |= other_flags[j] | static_cast<uint8_t>(!is_neutral(others[j]));
      sums[j] = Add::apply(sums[j], others[j]);
    }
  }

  static void end_push(const Coding& coding, const ColumnSums& own) {
    const R ring(coding);
    T* const sums = static_cast<T*>(own.sums);
    uint8_t* const flags = own.present;
    const size_t end = own.end;
    const auto neutral = Simd::splat(Add::neutral());

    size_t j = own.first;
    for (; j + 8 <= end; j += 8) {
      unsigned same = 0;
#pragma GCC unroll 4
      for (size_t k = 0; k < 8; k += Simd::count) {
        const auto some = Simd::load(sums + j + k);
        same |= Simd::identical(some, neutral) << k;
        if constexpr (R::is_coded) Simd::store(sums + j + k, ring.value_of(some));
      }
      set_flags(flags + j, bytes_of_bits(same ^ 0xFF));
    }
    for (; j < end; ++j) {
      flags[j] |= !is_neutral(sums[j]);
      sums[j] = ring.value_of(sums[j]);
    }
  }

  static void push_onto(const Coding& coding, const CsrRows& A, const Frontier& x,
                        const ColumnSums& own) {
    const R ring(coding);
    T* const values = static_cast<T*>(own.sums);

    for_each_pushed(ring, A, x, own, [=](uint32_t j, T term) {
      values[j] = ring.value_of(Add::apply(ring.sum_of(values[j]), term));
    });
  }

  static void join_onto(const Coding& coding, const ColumnSums& own, const ColumnSums& other) {
    const R ring(coding);
    T* const values = static_cast<T*>(own.sums);
    const T* const sums = static_cast<const T*>(other.sums);
    const auto joined = [&](auto value, auto sum) {
      return ring.value_of(Add::apply(ring.sum_of(value), ring.sum_of(sum)));
    };

    size_t j = own.first;
    for (; j + Simd::count <= own.end; j += Simd::count)
      Simd::store(values + j, joined(Simd::load(values + j), Simd::load(sums + j)));
    for (; j < own.end; ++j) values[j] = joined(values[j], sums[j]);
  }

  static bool is_neutral(T sum) {
    using Bits = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;
    return __builtin_bit_cast(Bits, sum) == __builtin_bit_cast(Bits, Add::neutral());
  }
};

}  // namespace

SpmvKernels spmv_kernels(const FusedKind& kind) {
  return visit_ring(kind, []<class R>(std::type_identity<R>) {
    using Loops = CsrLoops<R>;
    return SpmvKernels{Loops::pull,     Loops::pull_flagged, Loops::begin_push,  Loops::push,
                       Loops::end_push, Loops::push_onto,    Loops::join_pushes, Loops::join_onto};
  });
}

}  // namespace tessera::TESSERA_ISA
