// The products that read a matrix as it is stored.

#include "kernels/spmv/ring.hpp"
#include "runtime/flags.hpp"

namespace tessera::TESSERA_ISA {
namespace {

// The first position in a range, which is not empty, whose column is at least `column`.
size_t lower_bound(const uint32_t* columns, size_t first, size_t end, uint32_t column) {
  for (size_t size = end - first; size > 1; size -= size / 2) {
    first = columns[first + size / 2] < column ? first + size / 2 : first;
  }
  return first + (columns[first] < column);
}

template <class R>
struct CsrLoops {
  using T = typename R::T;
  using Add = typename R::Add;

  static void pull(const CsrRows& rows, uint32_t first, uint32_t end, const void* x,
                   const RowSums& output) {
    const CsrRows A = rows;
    const RowSums sums = output;

    for (size_t row = first; row < end; ++row) {
      const size_t start = A.offsets[row];
      const size_t length = R::allows(sums, row) ? A.offsets[row + 1] - start : 0;
      const T sum = R::dot(static_cast<const T*>(x), A.columns + start,
                           static_cast<const T*>(A.values), start, length);
      static_cast<T*>(sums.y)[row] = R::with_start(sums, row, sum);
    }
  }

  static void pull_flagged(const CsrRows& rows, uint32_t first, uint32_t end,
                           const Frontier& vector, const RowSums& output, uint8_t* present) {
    const CsrRows A = rows;
    const Frontier x = vector;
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

  static void push(const CsrRows& rows, uint32_t first, uint32_t end, const Frontier& vector,
                   void* output, uint8_t* present) {
    const CsrRows A = rows;
    const Frontier x = vector;
    T* const sums = static_cast<T*>(output);

    R::Simd::fill(sums + first, end - first, Add::neutral());
    __builtin_memset(present + first, 0, end - first);

    for_each_flagged(x.flags, 0, x.positions, [&](size_t position) {
      const size_t row = x.indices != nullptr ? x.indices[position] : position;
      const T factor = static_cast<const T*>(x.values)[position];

      const auto add_entry = [&](size_t p) {
        const uint32_t j = A.columns[p];
        const auto value = [&] { return static_cast<const T*>(A.values)[p]; };
        sums[j] = Add::apply(sums[j], R::term(factor, value));
        present[j] = 1;
      };

      // The first and the last range of columns need no search.
      size_t p = A.offsets[row];
      size_t stop = A.offsets[row + 1];
      if (first == 0) {
        for (; p < stop && A.columns[p] < end; ++p) add_entry(p);
      } else if (p < stop) {
        if (A.columns[stop - 1] >= end) stop = lower_bound(A.columns, p, stop, end);
        while (stop > p && A.columns[stop - 1] >= first) add_entry(--stop);
      }
    });
  }
};

}  // namespace

SpmvKernels spmv_kernels(SpmvKind kind) {
  return visit_ring(kind, []<class R>(R) {
    using Loops = CsrLoops<R>;
    return SpmvKernels{Loops::pull, Loops::pull_flagged, Loops::push};
  });
}

}  // namespace tessera::TESSERA_ISA
