// A sparse matrix times a dense one, over the other semirings that products with a vector fuse.

#include "kernels/spmm/parts.hpp"
#include "kernels/spmv/ring.hpp"

namespace tessera::TESSERA_ISA {
namespace {

template <class R>
void multiply_rows(const Coding& coding, const SparseRows& rows, uint32_t first, uint32_t end,
                   const DenseSlice& slice) {
  using T = typename R::T;
  using Simd = typename R::Simd;
  const R ring(coding);
  const SparseRows A = rows;
  const DenseSlice dense = slice;

  for (size_t row = first; row < end; ++row) {
    T* const c = static_cast<T*>(dense.C) + row * dense.c_stride;
    Simd::fill(c, dense.width, R::Add::neutral());

    for (size_t p = A.offsets[row], stop = A.offsets[row + 1]; p < stop; ++p) {
      const T* b = static_cast<const T*>(dense.B) + A.columns[p] * dense.b_stride;
      const T a = static_cast<const T*>(A.values)[(p - A.first_valued) * A.value_step];

      size_t j = 0;
      for (; j + Simd::count <= dense.width; j += Simd::count) {
        const auto terms =
            ring.term([&] { return Simd::load(b + j); }, [&] { return Simd::splat(a); });
        Simd::store(c + j, R::Add::apply(Simd::load(c + j), terms));
      }
      for (; j < dense.width; ++j)
        c[j] = R::Add::apply(c[j], ring.term([&] { return b[j]; }, [&] { return a; }));
    }

    if constexpr (R::is_coded) {
      size_t j = 0;
      for (; j + Simd::count <= dense.width; j += Simd::count)
        Simd::store(c + j, ring.value_of(Simd::load(c + j)));
      for (; j < dense.width; ++j) c[j] = ring.value_of(c[j]);
    }
  }
}

}  // namespace

RingKernel ring_rows_kernel(const FusedKind& kind) {
  return visit_ring(kind,
                    []<class R>(std::type_identity<R>) -> RingKernel { return multiply_rows<R>; });
}

}  // namespace tessera::TESSERA_ISA
