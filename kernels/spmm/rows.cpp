// CSR-A and CSR-C: a sparse matrix as it is stored, times a dense one.

#include "kernels/spmm/strips.hpp"

namespace tessera::TESSERA_ISA {
namespace {

constexpr size_t most_vectors = 8;
constexpr size_t held_entries = 4;

// The strips of a wide product take turns on so few rows that A's entries stay in the cache.
constexpr uint32_t rows_at_once = 32;

template <class T, size_t vectors>
[[gnu::noinline]] void multiply_strip(Strip<T, vectors> strip, const SparseRows& rows,
                                      uint32_t first, uint32_t end, size_t last_entry,
                                      const DenseSlice& slice, size_t column, bool adds) {
  using Simd = Reals<T>;
  const SparseRows A = rows;
  const DenseSlice dense = slice;
  const T* const B = static_cast<const T*>(dense.B) + column;
  const T* value =
      static_cast<const T*>(A.values) + (A.offsets[first] - A.first_valued) * A.value_step;

  // A narrow strip has two sets of sums, or each addition would wait for the one before.
  constexpr size_t ways = vectors <= 4 ? 2 : 1;
  typename Simd::Vector sums[ways][vectors];

  const auto add_entry = [&](size_t way, size_t p) __attribute__((always_inline)) {
    if (dense.fetches_ahead)
      strip.fetch(B + A.columns[smaller(p + fetch_distance, last_entry)] * dense.b_stride);

    const T* b = B + A.columns[p] * dense.b_stride;
    const auto a = Simd::splat(*value);
    value += A.value_step;
    unrolled<vectors>(
        [&](size_t v) { sums[way][v] = Simd::multiply_add(a, strip.load(b, v), sums[way][v]); });
  };

  for (size_t row = first, p = A.offsets[first]; row < end; ++row) {
    T* const c = static_cast<T*>(dense.C) + row * dense.c_stride + column;
    unrolled<vectors>([&](size_t v) {
      sums[ways - 1][v] = Simd::neutral();
      sums[0][v] = adds ? strip.load(c, v) : Simd::neutral();
    });

    const size_t stop = A.offsets[row + 1];
    for (; p + ways <= stop; p += ways) {
      add_entry(0, p);
      if constexpr (ways == 2) add_entry(1, p + 1);
    }
    if (ways == 2 && p < stop) add_entry(0, p++);

    if constexpr (ways == 2) unrolled<vectors>([&](size_t v) { sums[0][v] += sums[1][v]; });
    if (dense.streams) {
      unrolled<vectors>([&](size_t v) { Simd::stream(c + v * Simd::count, sums[0][v]); });
    } else {
      unrolled<vectors>([&](size_t v) { strip.store(c, v, sums[0][v]); });
    }
  }
}

template <class T>
void hold_c(const SparseRows& A, uint32_t first, uint32_t end, const DenseSlice& dense, bool adds) {
  const size_t last_entry = A.offsets[end] - 1;
  for (uint32_t row = first; row < end; row += rows_at_once) {
    for_each_strip<T, most_vectors>(dense.width, [&](auto strip, size_t column) {
      multiply_strip(strip, A, row, smaller(row + rows_at_once, end), last_entry, dense, column,
                     adds);
    });
  }
}

template <class T>
void set_rows(const SparseRows& A, uint32_t first, uint32_t end, const DenseSlice& dense) {
  hold_c<T>(A, first, end, dense, false);
  if (dense.streams) Reals<T>::finish_streams();
}

// Passes along the row c with n entries of A from position p on.
template <class T, size_t n>
[[gnu::always_inline]] inline void sweep(const SparseRows& A, size_t p, const DenseSlice& dense,
                                         T* c, bool adds) {
  using Simd = Reals<T>;
  typename Simd::Vector a[n];
  const T* b[n];
  unrolled<n>([&](size_t k) {
    a[k] = Simd::splat(static_cast<const T*>(A.values)[(p + k - A.first_valued) * A.value_step]);
    b[k] = static_cast<const T*>(dense.B) + A.columns[p + k] * dense.b_stride;
  });

  const auto add_at = [&](size_t j, size_t items) __attribute__((always_inline)) {
    const auto load = [&](const T* row) {
      return items == Simd::count ? Simd::load(row + j) : Simd::load(row + j, items);
    };
    auto sum = adds ? load(c) : Simd::neutral();
    unrolled<n>([&](size_t k) { sum = Simd::multiply_add(a[k], load(b[k]), sum); });
    items == Simd::count ? Simd::store(c + j, sum) : Simd::store(c + j, sum, items);
  };

  size_t j = 0;
  for (; j + Simd::count <= dense.width; j += Simd::count) add_at(j, Simd::count);
  if (j < dense.width) add_at(j, (dense.width - j) % Simd::count);
}

template <class T>
void hold_a(const SparseRows& rows, uint32_t first, uint32_t end, const DenseSlice& slice) {
  const SparseRows A = rows;
  const DenseSlice dense = slice;

  for (size_t row = first; row < end; ++row) {
    T* const c = static_cast<T*>(dense.C) + row * dense.c_stride;
    const size_t start = A.offsets[row];
    const size_t stop = A.offsets[row + 1];
    if (start == stop) __builtin_memset(c, 0, dense.width * sizeof(T));

    size_t p = start;
    for (; p + held_entries <= stop; p += held_entries) {
      sweep<T, held_entries>(A, p, dense, c, p > start);
    }
    if (stop - p == 3) sweep<T, 3>(A, p, dense, c, p > start);
    if (stop - p == 2) sweep<T, 2>(A, p, dense, c, p > start);
    if (stop - p == 1) sweep<T, 1>(A, p, dense, c, p > start);
  }
}

}  // namespace

template <class T>
void add_rows(const SparseRows& A, uint32_t first, uint32_t end, const DenseSlice& dense) {
  hold_c<T>(A, first, end, dense, true);
}

template void add_rows<float>(const SparseRows&, uint32_t, uint32_t, const DenseSlice&);
template void add_rows<double>(const SparseRows&, uint32_t, uint32_t, const DenseSlice&);

void offer_rows(SpmmKernels& kernels, FusedType type) {
  kernels.rows[0] = type == FusedType::fp32 ? hold_a<float> : hold_a<double>;
  kernels.rows[1] = type == FusedType::fp32 ? set_rows<float> : set_rows<double>;
}

}  // namespace tessera::TESSERA_ISA
