#pragma once

// What the loops along dense rows share.

#include "kernels/simd/reals.hpp"
#include "kernels/spmm/parts.hpp"

namespace tessera::TESSERA_ISA {

// Calls body(k) for each k below n, as a constant, so that arrays of vectors stay in registers.
template <size_t n, class Body>
[[gnu::always_inline]] inline void unrolled(const Body& body) {
  [&]<size_t... k>(std::index_sequence<k...>) __attribute__((always_inline)) {
    (body(std::integral_constant<size_t, k>()), ...);
  }
  (std::make_index_sequence<n>());
}

// Neighbouring columns that fill this many vectors, the last of them with `tail` items.
template <class T, size_t vectors>
struct Strip {
  using Simd = Reals<T>;
  using Vector = typename Simd::Vector;

  size_t tail;

  Vector load(const T* row, size_t v) const {
    const T* from = row + v * Simd::count;
    return v + 1 < vectors ? Simd::load(from) : Simd::load(from, tail);
  }

  void store(T* row, size_t v, Vector x) const {
    T* to = row + v * Simd::count;
    v + 1 < vectors ? Simd::store(to, x) : Simd::store(to, x, tail);
  }

  [[gnu::always_inline]] static void fetch(const T* row) {
    constexpr size_t lines = (vectors * real_bytes + 63) / 64;
    constexpr size_t per_line = 64 / sizeof(T);
    unrolled<lines>([&](size_t line) { __builtin_prefetch(row + line * per_line, 0, 2); });
  }
};

// Calls visit(strip, first column) for strips of at most `most` vectors that cover a width.
template <class T, size_t most, class Visitor>
[[gnu::always_inline]] inline void for_each_strip(size_t width, const Visitor& visit) {
  constexpr size_t count = Reals<T>::count;

  for (size_t column = 0; column < width;) {
    // Only powers of two are compiled.
    const size_t left = (width - column + count - 1) / count;
    const size_t vectors = left >= most ? most : size_t{1} << (search_steps(left) - 1);
    const size_t tail = smaller(count, width - column - (vectors - 1) * count);

    unrolled<__builtin_ctz(most) + 1>([&](auto power) __attribute__((always_inline)) {
      if (vectors == size_t{1} << power) visit(Strip<T, size_t{1} << power>{tail}, column);
    });
    column += vectors * count;
  }
}

// How many entries ahead a row of a dense matrix is asked for. From the spmm benchmark.
inline constexpr size_t fetch_distance = 12;

// Adds A B to some rows of C, with a part of each in registers.
template <class T>
void add_rows(const SparseRows& A, uint32_t first, uint32_t end, const DenseSlice& dense);

}  // namespace tessera::TESSERA_ISA
