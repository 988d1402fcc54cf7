// SDDMM: the dot products of dense rows that a sparse mask asks for.

#include "kernels/spmm/strips.hpp"

namespace tessera::TESSERA_ISA {
namespace {

// Lane k is the sum of the lanes of partial[k].
template <class T, size_t n = Reals<T>::count>
[[gnu::always_inline]] inline auto totals(const typename Reals<T>::Vector* partial) {
  if constexpr (n == 1) {
    return *partial;
  } else {
    return Reals<T>::pair_sums(totals<T, n / 2>(partial), totals<T, n / 2>(partial + n / 2));
  }
}

// Each entry leaves a vector of partial sums, and a vector's worth of entries are finished
// together.
template <class T>
void sample_dots(const SparseRows& mask, uint32_t first_row, uint32_t first, uint32_t end,
                 const DenseFactors& factors, void* dots) {
  using Simd = Reals<T>;
  using Vector = typename Simd::Vector;
  using Words = typename Simd::Words;
  constexpr size_t count = Simd::count;

  const SparseRows M = mask;
  const DenseFactors dense = factors;
  const T* const X = static_cast<const T*>(dense.X);
  const T* const Y = static_cast<const T*>(dense.Y);

  // The lanes past the end of a row multiply -0.0 by 0.0, which changes no sum.
  const size_t whole = (dense.depth - 1) / count * count;
  const size_t tail = dense.depth - whole;
  const Words signs = Words(Simd::neutral()) & ~Simd::first_lanes(tail);

  const auto dot = [&](const T* x, const T* y) {
    Vector even = Vector(Words(Simd::load(x + whole, tail)) | signs) * Simd::load(y + whole, tail);
    Vector odd = Simd::neutral();
    size_t k = 0;
    for (; k + 2 * count <= whole; k += 2 * count) {
      odd = Simd::multiply_add(Simd::load(x + k), Simd::load(y + k), odd);
      even = Simd::multiply_add(Simd::load(x + k + count), Simd::load(y + k + count), even);
    }
    if (k < whole) odd = Simd::multiply_add(Simd::load(x + k), Simd::load(y + k), odd);
    return even + odd;
  };

  // The hardware finds the rest of a long row by itself.
  const size_t fetched = dense.fetches_ahead ? smaller<size_t>(dense.depth, 512 / sizeof(T)) : 0;

  Vector partial[count] = {};
  for (size_t row = first_row, batch = first; batch < end; batch += count) {
    const size_t n = smaller(count, end - batch);
    for (size_t p = batch; p < batch + n; ++p) {
      while (M.offsets[row + 1] <= p) ++row;

      const T* ahead = Y + M.columns[smaller<size_t>(p + fetch_distance, end - 1)] * dense.depth;
      for (size_t k = 0; k < fetched; k += 64 / sizeof(T)) __builtin_prefetch(ahead + k, 0, 2);
      partial[p - batch] = dot(X + row * dense.depth, Y + M.columns[p] * dense.depth);
    }
    Simd::store(static_cast<T*>(dots) + (batch - first), totals<T>(partial), n);
  }
}

}  // namespace

void offer_dots(SpmmKernels& kernels, FusedType type) {
  kernels.dots = type == FusedType::fp32 ? sample_dots<float> : sample_dots<double>;
}

}  // namespace tessera::TESSERA_ISA
