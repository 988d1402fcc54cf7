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

  // Short rows are taken in blocks. Their terms come first, in one loop that knows no rows, and
  // then their sums, with masks instead of branches that could not be predicted.
  static void pull(const CsrRows& rows, uint32_t first, uint32_t end, FullVector vector,
                   const RowSums& output) {
    const CsrRows A = rows;
    const RowSums sums = output;
    const T* const x = static_cast<const T*>(vector.values);
    const T* const values = static_cast<const T*>(A.values);
    T* const y = static_cast<T*>(sums.y);

    T terms[most_terms + 2 * chunk_rows];
    R::Simd::fill(terms, most_terms + 2 * chunk_rows, 0);

    for (size_t row = first; row < end;) {
      const size_t start = A.offsets[row];
      const size_t stop = smaller<size_t>(row + rows_at_once, end);
      const size_t n = A.offsets[stop] - start;

      if (n > most_terms || sums.allowed != nullptr) {
        for (; row < stop; ++row) {
          const size_t p = A.offsets[row];
          const size_t length = R::allows(sums, row) ? A.offsets[row + 1] - p : 0;
          y[row] = R::with_start(sums, row, R::dot(x, A.columns + p, values, p, length));
        }
        continue;
      }

      list_terms(x, A.columns + start, values, start, n, terms);

      // Rows of about a chunk's length would end in the first step or the second at random.
      if (n > 7 * rows_at_once) {
        sum_rows<2 * chunk_rows>(A.offsets, row, stop, terms, sums);
      } else {
        sum_rows<chunk_rows>(A.offsets, row, stop, terms, sums);
      }
      row = stop;
    }
  }

  template <size_t width>
  [[gnu::always_inline]] static void sum_rows(const uint32_t* offsets, size_t first, size_t end,
                                              const T* terms, const RowSums& sums) {
    for (size_t row = first, p = offsets[first]; row < end; ++row) {
      const size_t length = offsets[row + 1] - p;
      const T sum = R::template sum<width>(terms, length);
      static_cast<T*>(sums.y)[row] = R::with_start(sums, row, sum);
      terms += length;
      p += length;
    }
  }

  static void list_terms(const T* x, const uint32_t* columns, const T* values, size_t first,
                         size_t n, T* terms) {
    using Simd = typename R::Simd;
    size_t k = 0;
    for (; k + Simd::count <= n; k += Simd::count) {
      fetch_ahead(columns + k);
      if constexpr (R::reads_matrix) fetch_ahead(values + first + k);
      const auto factors = Simd::each([&](size_t lane) { return x[columns[k + lane]]; });
      Simd::store(terms + k, R::term(factors, [&] { return Simd::load(values + first + k); }));
    }
    for (; k < n; ++k) terms[k] = R::term(x[columns[k]], [&] { return values[first + k]; });
  }

  static void pull_flagged(const CsrRows& rows, uint32_t first, uint32_t end, BitmapVector x,
                           const RowSums& output, uint8_t* present) {
    const CsrRows A = rows;
    const RowSums sums = output;

    for (size_t row = first; row < end; ++row) {
      const size_t stop = R::allows(sums, row) ? A.offsets[row + 1] : 0;
      T sum = Add::neutral();
      uint8_t found = 0;

      for (size_t p = A.offsets[row]; p < stop; ++p) {
        const uint32_t k = A.columns[p];
        const auto value = [&] { return static_cast<const T*>(A.values)[p]; };

        // A branch on the flag could not be predicted.
        const T choices[] = {Add::neutral(), R::term(static_cast<const T*>(x.values)[k], value)};
        sum = Add::apply(choices[x.flags[k]], sum);
        found |= x.flags[k];
      }
      static_cast<T*>(sums.y)[row] = R::with_start(sums, row, sum);
      present[row] = found;
    }
  }

  // A sum that has changed shows that it has a term, so flags are seldom written at random.
  static void push(const CsrRows& rows, uint32_t first, uint32_t end, const Frontier& vector,
                   void* output, uint8_t* present) {
    const CsrRows A = rows;
    const Frontier x = vector;
    T* const sums = static_cast<T*>(output);

    R::Simd::fill(sums + first, end - first, Add::neutral());
    __builtin_memset(present + first, 0, end - first);
    const bool is_streamed = x.indices == nullptr;

    for_each_flagged(x.flags, 0, x.positions, [&](size_t position) {
      const size_t row = x.indices != nullptr ? x.indices[position] : position;
      const T factor = static_cast<const T*>(x.values)[position];

      const auto add_entry = [&](size_t p) {
        const uint32_t j = A.columns[p];
        const auto value = [&] { return static_cast<const T*>(A.values)[p]; };
        sums[j] = Add::apply(sums[j], R::term(factor, value));
        if (is_neutral(sums[j])) [[unlikely]]
          present[j] = 1;
      };

      size_t p = A.offsets[row];
      size_t stop = A.offsets[row + 1];
      const auto fetch_from = [&](size_t at) {
        fetch_ahead(A.columns + at);
        if constexpr (R::reads_matrix) fetch_ahead(static_cast<const T*>(A.values) + at);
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

    flag_changed(sums, first, end, present);
  }

  static void push_onto(const CsrRows& rows, const Frontier& vector, void* output) {
    const CsrRows A = rows;
    const Frontier x = vector;
    T* const sums = static_cast<T*>(output);

    const auto add_row = [=](size_t row, size_t position) {
      const T factor = static_cast<const T*>(x.values)[position];
      for (size_t p = A.offsets[row], stop = A.offsets[row + 1]; p < stop; ++p) {
        const auto value = [&] { return static_cast<const T*>(A.values)[p]; };
        T& sum = sums[A.columns[p]];
        sum = Add::apply(sum, R::term(factor, value));
      }
    };

    if (x.flags != nullptr) {
      for_each_flagged(x.flags, 0, x.positions, [=](size_t row) { add_row(row, row); });
      return;
    }
    for (size_t k = 0; k < x.positions; ++k) add_row(x.indices != nullptr ? x.indices[k] : k, k);
  }

  static void flag_changed(const T* sums, size_t first, size_t end, uint8_t* flags) {
    using Simd = typename R::Simd;
    const auto neutral = Simd::splat(Add::neutral());

    size_t j = first;
    for (; j + 8 <= end; j += 8) {
      unsigned same = 0;
#pragma GCC unroll 4
      for (size_t k = 0; k < 8; k += Simd::count)
        same |= Simd::identical(Simd::load(sums + j + k), neutral) << k;

      uint64_t word = 0;
      __builtin_memcpy(&word, flags + j, sizeof word);
      word |= bytes_of_bits(same ^ 0xFF);
      __builtin_memcpy(flags + j, &word, sizeof word);
    }
    for (; j < end; ++j) flags[j] |= !is_neutral(sums[j]);
  }

  static bool is_neutral(T sum) {
    using Bits = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;
    return __builtin_bit_cast(Bits, sum) == __builtin_bit_cast(Bits, Add::neutral());
  }
};

}  // namespace

SpmvKernels spmv_kernels(SpmvKind kind) {
  return visit_ring(kind, []<class R>(R) {
    using Loops = CsrLoops<R>;
    return SpmvKernels{Loops::pull, Loops::pull_flagged, Loops::push, Loops::push_onto};
  });
}

}  // namespace tessera::TESSERA_ISA
