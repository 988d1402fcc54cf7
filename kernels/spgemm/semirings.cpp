#include "kernels/kernel_parts.hpp"

namespace tessera::TESSERA_ISA {
namespace {

template <class T>
constexpr bool is_float = T(0.5) != 0;

template <class T>
constexpr T largest = static_cast<T>(~uint64_t{0} >> (65 - 8 * sizeof(T)));

// Signed integers wrap, as unsigned ones do.
template <class T>
auto wrapping(T x) {
  if constexpr (is_float<T>) {
    return x;
  } else {
    return static_cast<uint64_t>(x);
  }
}

// neutral() gives back any term exactly: it is -0.0 for a sum, and NaN for what ignores NaN.
template <class T>
struct Plus {
  static T neutral() { return static_cast<T>(-0.0); }
  static T apply(T x, T y) { return static_cast<T>(wrapping(x) + wrapping(y)); }
};

template <class T>
struct Min {
  static T neutral() {
    if constexpr (is_float<T>) return static_cast<T>(__builtin_nan(""));
    return largest<T>;
  }

  static T apply(T x, T y) { return y < x || __builtin_isnan(double(x)) ? y : x; }
};

template <class T>
struct Max {
  static T neutral() {
    if constexpr (is_float<T>) return static_cast<T>(__builtin_nan(""));
    return -largest<T> - 1;
  }

  static T apply(T x, T y) { return y > x || __builtin_isnan(double(x)) ? y : x; }
};

template <class T>
struct Any {
  static T neutral() { return 0; }
  static T apply(T /*x*/, T y) { return y; }
};

// A multiply reads its own operands, so that one it does not use may be of any type.
template <template <class> class Op, class T>
struct Both {
  static T term(const T* a, Ix p, const T* b, Ix q) { return Op<T>::apply(a[p], b[q]); }
};

template <class T>
struct Times {
  static T apply(T x, T y) { return static_cast<T>(wrapping(x) * wrapping(y)); }
};

template <class T>
struct First {
  static T term(const T* a, Ix p, const T* /*b*/, Ix /*q*/) { return a[p]; }
};

template <class T>
struct Second {
  static T term(const T* /*a*/, Ix /*p*/, const T* b, Ix q) { return b[q]; }
};

template <class T, class Add, class Multiply>
struct Loops {
  // Two sums in turn, so that an addition need not wait for the one before it.
  static void sum_runs(const Terms<Ix>& terms, const void* a, const void* b, void* sums) {
    const Ix* in_a = terms.in_a;
    const Ix* in_b = terms.in_b;
    const auto term = [&](size_t t) {
      return Multiply::term(static_cast<const T*>(a), in_a[t], static_cast<const T*>(b), in_b[t]);
    };

    for (size_t run = 0; run < terms.runs; ++run) {
      size_t t = terms.starts[run];
      const size_t end = terms.starts[run + 1];

      T sum = term(t++);
      for (; t + 1 < end; t += 2) sum = Add::apply(sum, Add::apply(term(t), term(t + 1)));

      const T with_last = Add::apply(sum, term(end - 1));
      static_cast<T*>(sums)[run] = t < end ? with_last : sum;
    }
  }

  static void clear_slots(void* sums, size_t n) {
    for (size_t slot = 0; slot < n; ++slot) static_cast<T*>(sums)[slot] = Add::neutral();
  }

  static void add_runs(const Terms<Ix>& terms, const void* a, const void* b,
                       const Slots<Ix>& slots) {
    T* __restrict sums = static_cast<T*>(slots.sums);
    uint8_t* __restrict present = slots.present;
    const Terms<Ix> own = terms;
    const Ix first = slots.first;

    for (size_t run = 0; run < own.runs; ++run) {
      const Ix p = own.in_a[run];
      for (size_t t = own.starts[run], end = own.starts[run + 1]; t < end; ++t) {
        const Ix slot = own.in_mask[t] - first;
        const T term =
            Multiply::term(static_cast<const T*>(a), p, static_cast<const T*>(b), own.in_b[t]);
        sums[slot] = Add::apply(sums[slot], term);
        present[slot] = 1;
      }
    }
  }

  static SemiringKernels<Ix> kernels() { return {sum_runs, clear_slots, add_runs}; }
};

template <class T>
SemiringKernels<Ix> kernels_of(FusedSemiring semiring) {
  switch (semiring) {
    case FusedSemiring::plus_times: return Loops<T, Plus<T>, Both<Times, T>>::kernels();
    case FusedSemiring::plus_first: return Loops<T, Plus<T>, First<T>>::kernels();
    case FusedSemiring::plus_second: return Loops<T, Plus<T>, Second<T>>::kernels();
    case FusedSemiring::min_plus: return Loops<T, Min<T>, Both<Plus, T>>::kernels();
    case FusedSemiring::min_first: return Loops<T, Min<T>, First<T>>::kernels();
    case FusedSemiring::min_second: return Loops<T, Min<T>, Second<T>>::kernels();
    case FusedSemiring::max_min: return Loops<T, Max<T>, Both<Min, T>>::kernels();
    case FusedSemiring::any_first: return Loops<T, Any<T>, First<T>>::kernels();
    default: return Loops<T, Any<T>, Second<T>>::kernels();
  }
}

}  // namespace

SemiringKernels<Ix> semiring_kernels(FusedSemiring semiring, FusedType type) {
  switch (type) {
    case FusedType::int32: return kernels_of<int32_t>(semiring);
    case FusedType::int64: return kernels_of<int64_t>(semiring);
    case FusedType::fp32: return kernels_of<float>(semiring);
    default: return kernels_of<double>(semiring);
  }
}

}  // namespace tessera::TESSERA_ISA
