// The product that reads SRVPack.

#include "kernels/spmv/ring.hpp"

namespace tessera::TESSERA_ISA {
namespace {

constexpr size_t chunks_at_once = 16;
constexpr size_t chunks_ahead = 4;

// Sorted rows come in no order that the processor could follow. So the chunks of one block take
// turns at fetching the vectors for the rows of the next. This is how far that row is from the
// chunk's first.
size_t lead_of(const PackedChunk& chunk) {
  const size_t turn = reinterpret_cast<uintptr_t>(&chunk) / sizeof chunk;
  return rows_per_block + turn * chunk_rows % rows_per_block - chunk.rows[0] % rows_per_block;
}

// The first lane of a chunk is written last, from what was there before, as others may repeat its
// row.
template <class R, class T = typename R::T>
[[gnu::noinline]] void store_chunks(const Coding& coding, const PackedChunk* chunks, size_t n,
                                    T (*totals)[chunk_rows], RowSums sums) {
  using Add = typename R::Add;
  using Simd = Lanes<T>;
  const R ring(coding);
  const T* const start = static_cast<const T*>(sums.start);
  T* const y = static_cast<T*>(sums.y);

  for (size_t c = 0; c < n; ++c) {
    const uint32_t* rows = chunks[c].rows;
    T* const own = totals[c];
    __builtin_prefetch(y + rows[0] + lead_of(chunks[c]), 1, 2);

    for (size_t lane = 0; start != nullptr && sums.allowed != nullptr && lane < chunk_rows;
         ++lane) {
      const T choices[] = {Add::neutral(), own[lane]};
      own[lane] = choices[sums.allowed[rows[lane]]];
    }
#pragma GCC unroll 4
    for (size_t first = 0; first < chunk_rows; first += Simd::count) {
      auto sum = Simd::load(own + first);
      if (start != nullptr) {
        const auto before =
            sums.start_step == 0
                ? Simd::splat(*start)
                : Simd::each([&](size_t lane) { return start[rows[first + lane]]; });
        sum = Add::apply(ring.sum_of(before), sum);
      }
      Simd::store(own + first, ring.value_of(sum));
    }

#pragma GCC unroll 8
    for (size_t k = 1; k <= chunk_rows; ++k) y[rows[chunk_rows - k]] = own[chunk_rows - k];
  }
}

// Values of the semiring's own type are by row, and narrower ones in the order of the slots.
template <class R, class Value>
struct PackedLoops {
  using T = typename R::T;
  using Simd = typename R::Simd;

  static constexpr bool is_by_row = R::reads_matrix && std::is_same_v<Value, T>;

  static void run(const Coding& coding, const PackedTile& tile, const void* row_values,
                  FullVector x, const RowSums& sums) {
    const auto* values = static_cast<const Value*>(is_by_row ? row_values : tile.values);
    const T* window = static_cast<const T*>(x.values) + tile.first_column;

    if (tile.is_short) {
      multiply(coding, tile, static_cast<const uint16_t*>(tile.columns), values, window, sums);
    } else {
      multiply(coding, tile, static_cast<const uint32_t*>(tile.columns), values, window, sums);
    }
  }

  template <class Column>
  [[gnu::noinline]] static void multiply(const Coding& coding, const PackedTile& tile,
                                         const Column* columns, const Value* values, const T* x,
                                         const RowSums& sums) {
    const R ring(coding);
    for (size_t first = 0; first < tile.chunk_count; first += chunks_at_once) {
      const size_t n = smaller(chunks_at_once, tile.chunk_count - first);
      T totals[chunks_at_once][chunk_rows];
#pragma GCC unroll 1
      for (size_t c = 0; c < n; ++c)
        sum_chunk(ring, tile, first + c, columns, values, x, totals[c]);
      store_chunks<R>(coding, tile.chunks + first, n, totals, sums);
    }

    for (size_t r = 0; r < tile.long_row_count; ++r) {
      const auto [slot, length, row] = tile.long_rows[r];
      const T sum = ring.dot(x, columns + slot, values, is_by_row ? tile.starts[row] : slot,
                             R::allows(sums, row) ? length : 0);
      static_cast<T*>(sums.y)[row] = ring.result_of(sums, row, sum);
    }
  }

  template <class Column>
  [[gnu::always_inline]] static void sum_chunk(const R& ring, const PackedTile& tile, size_t c,
                                               const Column* columns, const Value* values,
                                               const T* x, T* sums) {
    const PackedChunk& chunk = tile.chunks[c];
    fetch_ahead(&chunk);

    const Value* rows[chunk_rows] = {};
    if constexpr (is_by_row) {
      const PackedChunk& later = tile.chunks[smaller(c + chunks_ahead, tile.chunk_count - 1)];
#pragma GCC unroll 8
      for (size_t lane = 0; lane < chunk_rows; ++lane) {
        rows[lane] = values + tile.starts[chunk.rows[lane]];
        __builtin_prefetch(values + tile.starts[later.rows[lane]]);
      }
    }

    if (R::reads_vector && chunk.steps > 0)
      __builtin_prefetch(x + columns[chunk.slot + (chunk.steps - 1) * chunk_rows] + lead_of(chunk),
                         0, 2);

    typename R::Totals totals;
    const auto add_step = [&](size_t step, unsigned bits) __attribute__((always_inline)) {
      const size_t slot = chunk.slot + step * chunk_rows;
      if constexpr (R::reads_vector) fetch_ahead(columns + slot);
      totals.add(ring, bits, x, columns + slot, [&](size_t first) {
        if constexpr (is_by_row) {
          return Simd::each([&](size_t lane) { return rows[first + lane][step]; });
        } else {
          return Simd::load(values + slot + first);
        }
      });
    };

    const uint8_t* filled = tile.filled + chunk.slot / chunk_rows;
    size_t step = 0;
    for (; step < chunk.steps && filled[step] == 0xFF; ++step) add_step(step, 0xFF);
    for (; step < chunk.steps; ++step) add_step(step, filled[step]);
    totals.store(sums);
  }
};

}  // namespace

PackedKernel packed_kernel(const FusedKind& kind, Stored stored) {
  return visit_ring(kind, [stored]<class R>(std::type_identity<R>) -> PackedKernel {
    using T = typename R::T;
    using Half = std::conditional_t<is_float<T>, float, int32_t>;

    if constexpr (R::reads_matrix) {
      if (stored == Stored::bytes) return PackedLoops<R, uint8_t>::run;
      if (stored == Stored::halves) return PackedLoops<R, Half>::run;
    }
    return PackedLoops<R, T>::run;
  });
}

}  // namespace tessera::TESSERA_ISA
