#pragma once

// Vectors of a semiring's values, for the instruction set being compiled.

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

#include "kernels/simd/shuffled.hpp"

namespace tessera::TESSERA_ISA {

#if defined(__AVX2__)
inline constexpr size_t value_bytes = 32;
#else
inline constexpr size_t value_bytes = 16;
#endif

// For loops that do not wait for memory.
#if defined(__AVX512F__)
inline constexpr size_t widest_bytes = 64;
#else
inline constexpr size_t widest_bytes = value_bytes;
#endif

template <class T, size_t bytes = value_bytes>
struct Lanes {
  static constexpr size_t count = bytes / sizeof(T);

  // GCC ignores the attribute on an alias of a dependent type.
  typedef T Vector __attribute__((vector_size(bytes)));

  static Vector splat(T x) {
    return each([&](size_t /*lane*/) { return x; });
  }

  // value(lane) in each lane.
  template <class Source>
  [[gnu::always_inline]] static Vector each(const Source& value) {
    return each(value, std::make_index_sequence<count>());
  }

  // From items that are stored as T, or exactly in a narrower type.
  template <class Stored>
  static Vector load(const Stored* from) {
    if constexpr (std::is_same_v<Stored, T>) {
      Vector v;
      __builtin_memcpy(&v, from, sizeof v);
      return v;
    } else {
      return widened(from);
    }
  }

  static void store(T* to, Vector v) { __builtin_memcpy(to, &v, sizeof v); }

  static void fill(T* to, size_t n, T x) {
    const Vector all = splat(x);
    const size_t odd = n % count;
    for (size_t k = 0; k < odd; ++k) to[k] = x;
    for (size_t k = odd; k < n; k += count) store(to + k, all);
  }

  // `yes` in the lanes whose bit is set, counting from bit `first`. It takes up to 8 lanes.
  static Vector pick(unsigned bits, unsigned first, Vector yes, Vector no) {
#if defined(__AVX512F__)
    const auto mask = static_cast<__mmask8>(bits >> first);
    if constexpr (bytes == 64) {
      return Vector(_mm512_mask_blend_epi64(mask, __m512i(no), __m512i(yes)));
    } else if constexpr (sizeof(T) == 8) {
      return Vector(_mm256_mask_blend_epi64(mask, __m256i(no), __m256i(yes)));
    } else {
      return Vector(_mm256_mask_blend_epi32(mask, __m256i(no), __m256i(yes)));
    }
#else
    using Words = Lanes<int32_t>;
    const auto own_bit =
        Words::each([&](size_t word) { return 1 << (first + word * 4 / sizeof(T)); });
    const auto picked = (Words::splat(static_cast<int32_t>(bits)) & own_bit) == own_bit;
    return Vector(picked ? typename Words::Vector(yes) : typename Words::Vector(no));
#endif
  }

  // A bit for each lane in which they have the same bits.
  static unsigned identical(Vector a, Vector b) {
    using Words = typename Lanes<std::conditional_t<sizeof(T) == 4, int32_t, int64_t>>::Vector;
    const Words same = Words(a) == Words(b);
#if defined(__AVX2__)
    return sizeof(T) == 4 ? _mm256_movemask_ps(__m256(same)) : _mm256_movemask_pd(__m256d(same));
#else
    unsigned bits = 0;
#pragma GCC unroll 4
    for (size_t lane = 0; lane < count; ++lane) bits |= (same[lane] & 1) << lane;
    return bits;
#endif
  }

  // The even runs of so many lanes, or the odd ones, from `a` and `b` in turn.
  template <size_t run, size_t odd>
  [[gnu::always_inline]] static Vector interleaved(Vector a, Vector b) {
    return interleaved<run, odd>(a, b, std::make_index_sequence<count>());
  }

 private:
  template <size_t run, size_t odd, size_t... lane>
  [[gnu::always_inline]] static Vector interleaved(Vector a, Vector b,
                                                   std::index_sequence<lane...> /*lanes*/) {
    return shuffled<((lane & ~run) + odd * run + (lane & run ? count : 0))...>(a, b);
  }

  template <class Source, size_t... lane>
  [[gnu::always_inline]] static Vector each(const Source& value,
                                            std::index_sequence<lane...> /*lanes*/) {
    return Vector{static_cast<T>(value(lane))...};
  }

  template <class Stored>
  static Vector widened(const Stored* from) {
#if defined(__AVX2__)
    const auto* items = reinterpret_cast<const __m128i*>(from);
    if constexpr (std::is_same_v<Stored, float>) {
      return _mm256_cvtps_pd(_mm_loadu_ps(from));
    } else if constexpr (std::is_same_v<Stored, int32_t>) {
      return Vector(_mm256_cvtepi32_epi64(_mm_loadu_si128(items)));
    } else if constexpr (std::is_same_v<T, double>) {
      return _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(_mm_loadu_si32(from)));
    } else if constexpr (std::is_same_v<T, float>) {
      return _mm256_cvtepi32_ps(_mm256_cvtepu8_epi32(_mm_loadu_si64(from)));
    } else if constexpr (sizeof(T) == 8) {
      return Vector(_mm256_cvtepu8_epi64(_mm_loadu_si32(from)));
    } else {
      return Vector(_mm256_cvtepu8_epi32(_mm_loadu_si64(from)));
    }
#else
    return each([&](size_t lane) { return from[lane]; });
#endif
  }
};

}  // namespace tessera::TESSERA_ISA
