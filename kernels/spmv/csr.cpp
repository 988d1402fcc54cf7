// The products that read a matrix as it is stored.

#include "kernels/spmv/ring.hpp"
#include "runtime/flags.hpp"

namespace tessera::TESSERA_ISA {
namespace {

constexpr size_t rows_at_once = 32;
constexpr size_t most_terms = 20 * rows_at_once;
constexpr size_t shortest_searched_row = 24;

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

      if (n > most_terms || sums.allowed != nullptr) {
        for (; row < stop; ++row) {
          const size_t p = A.offsets[row];
          const size_t length = R::allows(sums, row) ? A.offsets[row + 1] - p : 0;
          const T sum = ring.dot(x, A.columns + p, values, p - A.first_valued, length);
          y[row] = ring.result_of(sums, row, sum);
        }
        continue;
      }

      list_terms(ring, x, A.columns + start, values, start - A.first_valued, n, terms);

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
    for (size_t row = first, p = offsets[first]; row < end; ++row) {
      const size_t length = offsets[row + 1] - p;
      const T sum = R::template sum<width>(terms, length);
      static_cast<T*>(sums.y)[row] = ring.result_of(sums, row, sum);
      terms += length;
      p += length;
    }
  }

  static void list_terms(R ring, const T* x, const uint32_t* columns, const T* values, size_t first,
                         size_t n, T* terms) {
    size_t k = 0;
    for (; k + Simd::count <= n; k += Simd::count) {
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
      T sum = Add::neutral();
      uint8_t found = 0;

      for (size_t p = A.offsets[row]; p < stop; ++p) {
        const uint32_t k = A.columns[p];

        // A branch on the flag could not be predicted.
        const T choices[] = {Add::neutral(), term(ring, x.values, k, A, p)};
        sum = Add::apply(choices[x.flags[k]], sum);
        found |= x.flags[k];
      }
      static_cast<T*>(sums.y)[row] = ring.result_of(sums, row, sum);
      present[row] = found;
    }
  }

  static void begin_push(const ColumnSums& own) {
    Simd::fill(static_cast<T*>(own.sums) + own.first, own.end - own.first, Add::neutral());
    __builtin_memset(own.present + own.first, 0, own.end - own.first);
  }

  // A sum that has changed shows that it has a term, so flags are seldom written at random.
  static void push(const Coding& coding, const CsrRows& rows, const Frontier& vector,
                   const ColumnSums& output) {
    const R ring(coding);
    const CsrRows A = rows;
    const Frontier x = vector;
    T* const sums = static_cast<T*>(output.sums);
    uint8_t* const present = output.present;
    const uint32_t first = output.first;
    const uint32_t end = output.end;
    const bool is_streamed = x.indices == nullptr;

    for_each_flagged(x.flags, x.begin, x.end, [&](size_t position) {
      const size_t row = x.indices != nullptr ? x.indices[position] : position;
      const T factor = R::reads_vector ? static_cast<const T*>(x.values)[position] : T{};

      const auto add_entry = [&](size_t p) {
        const uint32_t j = A.columns[p];
        sums[j] = Add::apply(sums[j], term(ring, &factor, 0, A, p));
        if (is_neutral(sums[j])) [[unlikely]]
          present[j] = 1;
      };

      size_t p = A.offsets[row];
      size_t stop = A.offsets[row + 1];
      const auto fetch_from = [&](size_t at) {
        fetch_ahead(A.columns + at);
        if constexpr (R::reads_matrix)
          fetch_ahead(static_cast<const T*>(A.values) + (at - A.first_valued));
      };

      if (stop - p >= shortest_searched_row) {
        if (A.columns[p] >= end || A.columns[stop - 1] < first) return;
        if (A.columns[p] < first) p = lower_bound(A.columns, p, stop, first);
        if (A.columns[stop - 1] >= end) stop = lower_bound(A.columns, p, stop, end);

        for (; p + chunk_rows <= stop; p += chunk_rows) {
          if (is_streamed) fetch_from(p);
#pragma GCC unroll 8
          for (size_t k = 0; k < chunk_rows; ++k) add_entry(p + k);
        }
        for (; p < stop; ++p) add_entry(p);
        return;
      }

      // In a short row, the first and the last range of columns need no search.
      if (is_streamed) fetch_from(p);
      if (first == 0) {
        for (; p < stop && A.columns[p] < end; ++p) add_entry(p);
      } else if (p < stop) {
        if (A.columns[stop - 1] >= end) stop = lower_bound(A.columns, p, stop, end);
        while (stop > p && A.columns[stop - 1] >= first) add_entry(--stop);
      }
    });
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

      uint64_t word = 0;
      __builtin_memcpy(&word, flags + j, sizeof word);
      word |= bytes_of_bits(same ^ 0xFF);
      __builtin_memcpy(flags + j, &word, sizeof word);
    }
    for (; j < end; ++j) {
      flags[j] |= !is_neutral(sums[j]);
      sums[j] = ring.value_of(sums[j]);
    }
  }

  static void push_onto(const Coding& coding, const CsrRows& rows, const Frontier& vector,
                        void* output) {
    const R ring(coding);
    const CsrRows A = rows;
    const Frontier x = vector;
    T* const values = static_cast<T*>(output);

    const auto add_row = [=](size_t row, size_t position) {
      const T factor = R::reads_vector ? static_cast<const T*>(x.values)[position] : T{};
      for (size_t p = A.offsets[row], stop = A.offsets[row + 1]; p < stop; ++p) {
        T& value = values[A.columns[p]];
        value = ring.value_of(Add::apply(ring.sum_of(value), term(ring, &factor, 0, A, p)));
      }
    };

    if (x.flags != nullptr) {
      for_each_flagged(x.flags, x.begin, x.end, [=](size_t row) { add_row(row, row); });
      return;
    }
    for (size_t k = x.begin; k < x.end; ++k) add_row(x.indices != nullptr ? x.indices[k] : k, k);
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
    return SpmvKernels{Loops::pull, Loops::pull_flagged, Loops::begin_push,
                       Loops::push, Loops::end_push,     Loops::push_onto};
  });
}

}  // namespace tessera::TESSERA_ISA
