#pragma once

// The widest vectors of float or double, for loops that run along the rows of dense matrices.

#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__MMA__)
#include "kernels/simd/power.hpp"
#elif defined(TESSERA_NEON)
#include <arm_neon.h>
#endif

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "kernels/simd/shuffled.hpp"

namespace tessera::TESSERA_ISA {

#if defined(__AVX512F__)
inline constexpr size_t real_bytes = 64;
#elif defined(__AVX2__)
inline constexpr size_t real_bytes = 32;
#else
inline constexpr size_t real_bytes = 16;
#endif

template <class T>
struct Reals {
  static constexpr size_t count = real_bytes / sizeof(T);
  static constexpr bool is_single = sizeof(T) == 4;

  using Word = std::conditional_t<is_single, int32_t, int64_t>;

  // GCC ignores the attribute on an alias of a dependent type.
  typedef T Vector __attribute__((vector_size(real_bytes)));
  typedef Word Words __attribute__((vector_size(real_bytes)));

  // Taking away zero keeps -0.0, which adding it would not.
  static Vector splat(T x) { return x - Vector{}; }

  // Adding it gives back any term exactly.
  static Vector neutral() { return splat(-0.0); }

  static Vector load(const T* from) {
    Vector v;
    __builtin_memcpy(&v, from, sizeof v);
    return v;
  }

  static void store(T* to, Vector v) { __builtin_memcpy(to, &v, sizeof v); }

  // Stores to an aligned place without first reading its cache line. Other threads may not see it
  // until after finish_streams().
  static void stream(T* to, Vector v) {
#if defined(__AVX512F__)
    _mm512_stream_si512(reinterpret_cast<__m512i*>(to), __m512i(v));
#elif defined(__AVX2__)
    _mm256_stream_si256(reinterpret_cast<__m256i*>(to), __m256i(v));
#else
    store(to, v);
#endif
  }

  static void finish_streams() {
#if defined(__AVX2__)
    _mm_sfence();
#endif
  }

  static Words first_lanes(size_t n) {
    return iota(Indices()) < static_cast<Word>(n);
  }

  // These touch only the first n items, from 1 up to all. The other lanes are loaded as zero.
  static Vector load(const T* from, size_t n) {
#if defined(__AVX512F__)
    if constexpr (is_single) return _mm512_maskz_loadu_ps((1U << n) - 1, from);
    if constexpr (!is_single) return _mm512_maskz_loadu_pd((1U << n) - 1, from);
#elif defined(__AVX2__)
    if constexpr (is_single) return _mm256_maskload_ps(from, __m256i(first_lanes(n)));
    if constexpr (!is_single) return _mm256_maskload_pd(from, __m256i(first_lanes(n)));
#elif defined(__MMA__)
    return Vector(load_bytes(from, n * sizeof(T)));
#else
    if (n == count) return load(from);
    if constexpr (is_single) return Vector{from[0], n > 1 ? from[1] : 0, n > 2 ? from[2] : 0};
    if constexpr (!is_single) return Vector{from[0]};
#endif
  }

  static void store(T* to, Vector v, size_t n) {
#if defined(__AVX512F__)
    if constexpr (is_single) _mm512_mask_storeu_ps(to, (1U << n) - 1, v);
    if constexpr (!is_single) _mm512_mask_storeu_pd(to, (1U << n) - 1, v);
#elif defined(__MMA__)
    store_bytes(to, ByteVector(v), n * sizeof(T));
#else
    if (n == count) return store(to, v);
#pragma GCC unroll 8
    for (size_t lane = 0; lane + 1 < count; ++lane) {
      if (lane < n) to[lane] = v[lane];
    }
#endif
  }

  // From a vector's worth of bytes.
  static Vector widened(const uint8_t* from) {
    [[maybe_unused]] const void* bytes = from;
#if defined(__AVX512F__)
    if constexpr (is_single) {
      const __m128i packed = _mm_loadu_si128(static_cast<const __m128i*>(bytes));
      return __builtin_convertvector(Words(_mm512_maskz_cvtepu8_epi32(0xFFFF, packed)), Vector);
    } else {
      return __builtin_convertvector(Words(_mm512_maskz_cvtepu8_epi64(0xFF, _mm_loadu_si64(bytes))),
                                     Vector);
    }
#elif defined(__AVX2__)
    if constexpr (is_single) return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadu_si64(bytes)));
    if constexpr (!is_single) return _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(_mm_loadu_si32(bytes)));
#else
    Vector v{};
#pragma GCC unroll 4
    for (size_t lane = 0; lane < count; ++lane) v[lane] = from[lane];
    return v;
#endif
  }

  // a b + c, rounded once where the processor can.
  static Vector multiply_add(Vector a, Vector b, Vector c) {
#if defined(__AVX512F__)
    if constexpr (is_single) return _mm512_fmadd_ps(a, b, c);
    if constexpr (!is_single) return _mm512_fmadd_pd(a, b, c);
#elif defined(__AVX2__)
    if constexpr (is_single) return _mm256_fmadd_ps(a, b, c);
    if constexpr (!is_single) return _mm256_fmadd_pd(a, b, c);
#elif defined(__MMA__)
    return vec_madd(a, b, c);
#elif defined(TESSERA_NEON)
    if constexpr (is_single) return vfmaq_f32(c, a, b);
    if constexpr (!is_single) return vfmaq_f64(c, a, b);
#else
    return a * b + c;
#endif
  }

  // Whether one of the first n lanes is zero or NaN.
  static bool has_zero_or_nan(Vector v, size_t n) {
#if defined(__AVX512F__)
    if constexpr (is_single) return _mm512_mask_cmp_ps_mask((1U << n) - 1, v, Vector{}, _CMP_EQ_UQ);
    if constexpr (!is_single)
      return _mm512_mask_cmp_pd_mask((1U << n) - 1, v, Vector{}, _CMP_EQ_UQ);
#else
    return any(~((v < 0) | (v > 0)) & first_lanes(n));
#endif
  }

  // Of the result of a comparison.
  static bool any(Words truths) {
#if defined(__AVX512F__)
    return _mm512_test_epi32_mask(__m512i(truths), __m512i(truths)) != 0;
#elif defined(__AVX2__)
    return _mm256_movemask_epi8(__m256i(truths)) != 0;
#elif defined(TESSERA_NEON)
    return vmaxvq_u32(uint32x4_t(truths)) != 0;
#else
    const auto halves = typename Reals<double>::Words(truths);
    return (halves[0] | halves[1]) != 0;
#endif
  }

  // The sums of neighbouring lanes: first those of a, and then those of b.
  static Vector pair_sums(Vector a, Vector b) {
    return pair_sums(a, b, Indices());
  }

 private:
  using Indices = std::make_index_sequence<count>;

  template <size_t... lane>
  static Words iota(std::index_sequence<lane...> /*lanes*/) {
    return Words{lane...};
  }

  template <size_t... lane>
  static Vector pair_sums(Vector a, Vector b, std::index_sequence<lane...> /*lanes*/) {
    return shuffled<2 * lane...>(a, b) + shuffled<(2 * lane + 1)...>(a, b);
  }
};

}  // namespace tessera::TESSERA_ISA
