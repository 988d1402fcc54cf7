// The product that reads SRVPack.

#include "kernels/spmv/ring.hpp"

namespace tessera::TESSERA_ISA {
namespace {

// Values of the semiring's own type are by row, and narrower ones in the order of the slots.
template <class R, class Value>
struct PackedLoops {
  using T = typename R::T;
  using Simd = typename R::Simd;
  using Totals = typename R::Totals;

  static constexpr bool is_by_row = R::reads_matrix && std::is_same_v<Value, T>;

  static void run(const PackedTile& tile, const void* row_values, const void* x,
                  const RowSums& sums) {
    const auto* values = static_cast<const Value*>(is_by_row ? row_values : tile.values);
    const T* window = static_cast<const T*>(x) + tile.first_column;

    if (tile.is_short) {
      multiply(tile, static_cast<const uint16_t*>(tile.columns), values, window, sums);
    } else {
      multiply(tile, static_cast<const uint32_t*>(tile.columns), values, window, sums);
    }
  }

  template <class Column>
  static void multiply(PackedTile tile, const Column* columns, const Value* values, const T* x,
                       RowSums sums) {
    for (size_t c = 0; c < tile.chunk_count; ++c) {
      const PackedChunk& chunk = tile.chunks[c];
      Totals totals = sum_chunk(tile, chunk, columns, values, x);
      if (sums.start != nullptr) add_start(totals, chunk, sums);
      store(totals, chunk, static_cast<T*>(sums.y));
    }

    for (size_t r = 0; r < tile.long_row_count; ++r) {
      const auto [slot, length, row] = tile.long_rows[r];
      const T sum = R::dot(x, columns + slot, values, is_by_row ? tile.starts[row] : slot,
                           R::allows(sums, row) ? length : 0);
      static_cast<T*>(sums.y)[row] = R::with_start(sums, row, sum);
    }
  }

  template <class Column>
  [[gnu::always_inline]] static Totals sum_chunk(const PackedTile& tile, const PackedChunk& chunk,
                                                 const Column* columns, const Value* values,
                                                 const T* x) {
    const Value* rows[chunk_rows] = {};
    for (size_t lane = 0; is_by_row && lane < chunk_rows; ++lane) {
      rows[lane] = values + tile.starts[chunk.rows[lane]];
    }

    Totals totals;
    const uint8_t* filled = tile.filled + chunk.slot / chunk_rows;
    for (size_t step = 0; step < chunk.steps; ++step) {
      const size_t slot = chunk.slot + step * chunk_rows;
      totals.add(filled[step], x, columns + slot, [&](size_t first) {
        if constexpr (is_by_row) {
          return Simd::each([&](size_t lane) { return rows[first + lane][step]; });
        } else {
          return Simd::load(values + slot + first);
        }
      });
    }
    return totals;
  }

  // The first lane is written last, as others may repeat its row.
  [[gnu::always_inline]] static void store(const Totals& totals, const PackedChunk& chunk, T* y) {
#pragma GCC unroll 8
    for (size_t k = 1; k <= chunk_rows; ++k) y[chunk.rows[chunk_rows - k]] = totals[chunk_rows - k];
  }

  [[gnu::always_inline]] static void add_start(Totals& totals, const PackedChunk& chunk,
                                               const RowSums& sums) {
    const T* const start = static_cast<const T*>(sums.start);
    unsigned allowed = 0xFF;
    for (size_t lane = 0; sums.allowed != nullptr && lane < chunk_rows; ++lane) {
      allowed ^= (sums.allowed[chunk.rows[lane]] ^ 1U) << lane;
    }

#pragma GCC unroll 4
    for (size_t part = 0; part < R::parts; ++part) {
      const uint32_t* rows = chunk.rows + part * Simd::count;
      const auto before = Simd::each([&](size_t lane) { return start[rows[lane] * sums.start_step]; });
      const auto after = R::Add::apply(before, totals.sums[part]);
      totals.sums[part] = Simd::pick(allowed, part * Simd::count, after, before);
    }
  }
};

}  // namespace

PackedKernel packed_kernel(SpmvKind kind, Stored stored) {
  return visit_ring(kind, [stored]<class R>(R) -> PackedKernel {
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
