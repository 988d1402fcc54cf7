#pragma once

// The sums of a group's rows in one vector's worth of columns. On POWER10 that is exactly one of
// the MMA unit's accumulators, and adding a block is one outer product.

#include "kernels/spmm/strips.hpp"

namespace tessera::TESSERA_ISA {

#if defined(__MMA__)

inline constexpr size_t tiles_in_registers = 8;

template <class T>
class Tile {
 public:
  using Vector = typename Reals<T>::Vector;

  template <class Source>
  [[gnu::always_inline]] void load(const Source& row) {
    build_accumulator(&sums_[0], ByteVector(row(0)), ByteVector(row(1)), ByteVector(row(2)),
                      ByteVector(row(3)));
  }

  [[gnu::always_inline]] void add(const T* block, Vector b) {
    const auto part = [&](size_t k) { return ByteVector(Reals<T>::load(block + k)); };
    if constexpr (Reals<T>::is_single) {
      __builtin_mma_xvf32gerpp(&sums_[0], part(0), ByteVector(b));
    } else {
      __vector_pair pair;
      build_pair(&pair, part(0), part(2));
      __builtin_mma_xvf64gerpp(&sums_[0], pair, ByteVector(b));
    }
  }

  template <class Sink>
  [[gnu::always_inline]] void store(const Sink& put) {
    Vector rows[block_rows];
    __builtin_mma_disassemble_acc(rows, &sums_[0]);
    unrolled<block_rows>([&](size_t r) { put(r, rows[r]); });
  }

 private:
  __vector_quad sums_[1];  // Clang allows such a member only in an array
};

#else

// They take half of the vector registers.
#if defined(__AVX512F__) || defined(TESSERA_NEON)
inline constexpr size_t tiles_in_registers = 4;
#else
inline constexpr size_t tiles_in_registers = 2;
#endif

template <class T>
class Tile {
 public:
  using Simd = Reals<T>;
  using Vector = typename Simd::Vector;

  template <class Source>
  [[gnu::always_inline]] void load(const Source& row) {
    unrolled<block_rows>([&](size_t r) { sums_[r] = row(r); });
  }

  [[gnu::always_inline]] void add(const T* block, Vector b) {
    unrolled<block_rows>(
        [&](size_t r) { sums_[r] = Simd::multiply_add(Simd::splat(block[r]), b, sums_[r]); });
  }

  template <class Sink>
  [[gnu::always_inline]] void store(const Sink& put) {
    unrolled<block_rows>([&](size_t r) { put(r, sums_[r]); });
  }

 private:
  Vector sums_[block_rows];
};

#endif

}  // namespace tessera::TESSERA_ISA
