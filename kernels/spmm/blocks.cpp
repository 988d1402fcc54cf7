// DDB-MM and DDB-HYB: dense dynamic blocks times a dense matrix.

#include "kernels/spmm/tile.hpp"

namespace tessera::TESSERA_ISA {
namespace {

constexpr size_t held_blocks = 4;
constexpr size_t longest_run = 256;

// Consecutive blocks of one group, and that group's part of the product.
template <class T>
struct Run {
  const uint32_t* columns;
  const T* values;
  size_t blocks;

  const T* B;
  size_t b_stride;
  T* C;
  size_t c_stride;
  bool adds;  // to what earlier runs have left in C

  template <size_t vectors>
  [[gnu::always_inline]] void multiply(Strip<T, vectors> strip, size_t column) const {
    Tile<T> tiles[vectors];
    unrolled<vectors>([&](size_t v) __attribute__((always_inline)) {
      tiles[v].load([&](size_t r) {
        return adds ? strip.load(C + r * c_stride + column, v) : Reals<T>::neutral();
      });
    });

    for (size_t k = 0; k < blocks; ++k) {
      const T* b = B + columns[k] * b_stride + column;
      __builtin_prefetch(b + vectors * Reals<T>::count);  // for the next strip
      unrolled<vectors>([&](size_t v) __attribute__((always_inline)) {
        tiles[v].add(values + k * block_rows, strip.load(b, v));
      });
    }

    unrolled<vectors>([&](size_t v) __attribute__((always_inline)) {
      tiles[v].store([&](size_t r, auto sums) { strip.store(C + r * c_stride + column, v, sums); });
    });
  }
};

template <class T>
void hold_c(const Run<T>& given, size_t width) {
  const Run<T> run = given;
  for_each_strip<T, tiles_in_registers>(
      width, [&](auto strip, size_t column)
                 __attribute__((always_inline)) { run.multiply(strip, column); });
}

// The copies of the blocks cannot be changed by a store to C, so they stay in registers.
template <class T>
void hold_a(const Run<T>& given, size_t width) {
  using Simd = Reals<T>;
  Run<T> run = given;

  for (; run.blocks >= held_blocks; run.blocks -= held_blocks, run.adds = true) {
    T held[held_blocks * block_rows];
    const T* b[held_blocks];
    unrolled<held_blocks * block_rows>([&](size_t k) { held[k] = *run.values++; });
    unrolled<held_blocks>([&](size_t k) { b[k] = run.B + *run.columns++ * run.b_stride; });

    for (size_t j = 0; j < width; j += Simd::count) {
      const size_t items = smaller(Simd::count, width - j);
      T* const c = run.C + j;

      Tile<T> tile;
      tile.load([&](size_t r) {
        return run.adds ? Simd::load(c + r * run.c_stride, items) : Simd::neutral();
      });
      unrolled<held_blocks>([&](size_t k) __attribute__((always_inline)) {
        tile.add(held + k * block_rows, Simd::load(b[k] + j, items));
      });
      tile.store([&](size_t r, auto sums) { Simd::store(c + r * run.c_stride, sums, items); });
    }
  }
  if (run.blocks > 0 || !run.adds) hold_c(run, width);
}

// Padding adds zero times an item of B. That can make a NaN of any sum, or 0.0 of -0.0, and does
// nothing else. So such sums are made again from the entries alone, for as long as they are in
// doubt.
template <class T>
[[gnu::noinline]] void mend(const SparseRows& A, size_t row, const DenseSlice& dense, size_t column,
                            size_t items) {
  using Simd = Reals<T>;
  using Words = typename Simd::Words;
  T* const c = static_cast<T*>(dense.C) + row * dense.c_stride + column;

  const auto blocked = Simd::load(c, items);
  const Words is_nan = blocked != blocked;  // NOLINT(misc-redundant-expression)
  const Words is_zero = (blocked == 0) & Simd::first_lanes(items);

  auto exact = Simd::neutral();
  for (size_t p = A.offsets[row]; p < A.offsets[row + 1]; ++p) {
    const T a = static_cast<const T*>(A.values)[p * A.value_step];
    const T* b = static_cast<const T*>(dense.B) + A.columns[p] * dense.b_stride + column;
    exact = Simd::multiply_add(Simd::splat(a), Simd::load(b, items), exact);
    if (!Simd::any(is_nan | (is_zero & (Words(exact) == Words(Simd::neutral()))))) return;
  }
  Simd::store(c, exact, items);
}

template <class T>
void mend_group(const SparseRows& A, size_t group, const DenseSlice& dense) {
  using Simd = Reals<T>;
  const size_t whole = dense.width / Simd::count * Simd::count;
  const size_t rest = dense.width - whole;

  for (size_t row = group * block_rows; row < (group + 1) * block_rows; ++row) {
    const T* c = static_cast<const T*>(dense.C) + row * dense.c_stride;
    for (size_t j = 0; j < whole; j += Simd::count) {
      if (Simd::has_zero_or_nan(Simd::load(c + j), Simd::count))
        mend<T>(A, row, dense, j, Simd::count);
    }
    if (rest > 0 && Simd::has_zero_or_nan(Simd::load(c + whole, rest), rest))
      mend<T>(A, row, dense, whole, rest);
  }
}

template <class T>
const T* values_of(const ColumnBlocks& blocks, size_t first, size_t n, T* room) {
  if (!blocks.has_bytes) return static_cast<const T*>(blocks.values) + first * block_rows;

  const uint8_t* bytes = static_cast<const uint8_t*>(blocks.values) + first * block_rows;
  for (size_t k = 0; k < n * block_rows; k += Reals<T>::count) {
    __builtin_prefetch(bytes + k + 1024);
    Reals<T>::store(room + k, Reals<T>::widened(bytes + k));
  }
  return room;
}

template <class T, void (*multiply)(const Run<T>&, size_t)>
void multiply_groups(const ColumnBlocks& blocks, const SparseRows& A, uint32_t first_group,
                     uint32_t end_group, const DenseSlice& dense) {
  alignas(real_bytes) T widened[longest_run * block_rows];

  for (uint32_t group = first_group; group < end_group; ++group) {
    const uint32_t row = group * block_rows;
    const size_t start = blocks.offsets[group];
    const size_t stop = blocks.offsets[group + 1];

    // A group without blocks still has its sums started.
    for (size_t k = start; k < stop || k == start; k += longest_run) {
      const size_t n = smaller(longest_run, stop - k);
      multiply({blocks.columns + k, values_of(blocks, k, n, widened), n,
                static_cast<const T*>(dense.B), dense.b_stride,
                static_cast<T*>(dense.C) + row * dense.c_stride, dense.c_stride, k > start},
               dense.width);
    }

    const uint32_t* lone = blocks.lone.offsets;
    if (lone != nullptr && lone[row] < lone[row + block_rows])
      add_rows<T>(blocks.lone, row, row + block_rows, dense);
    if (blocks.padded[group] != 0) mend_group<T>(A, group, dense);
  }
}

template <class T>
void offer(SpmmKernels& kernels) {
  kernels.blocks[0] = multiply_groups<T, hold_a<T>>;
  kernels.blocks[1] = multiply_groups<T, hold_c<T>>;
}

}  // namespace

void offer_blocks(SpmmKernels& kernels, FusedType type) {
  type == FusedType::fp32 ? offer<float>(kernels) : offer<double>(kernels);
}

}  // namespace tessera::TESSERA_ISA
