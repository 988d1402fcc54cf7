#include "kernels/simd/flags.hpp"
#include "kernels/simd/semiring.hpp"
#include "kernels/spgemm/parts.hpp"
#include "kernels/spgemm/results.hpp"

namespace tessera::TESSERA_ISA {
namespace {

uint32_t group_of(Strip strip) {
  return strip.code >> strip_width;
}

uint8_t lanes_of(Strip strip) {
  return static_cast<uint8_t>(strip.code);
}

template <class R>
struct StripLoops {
  using T = typename R::T;
  using Add = typename R::Add;
  using Simd =
      Lanes<T, strip_width * sizeof(T) < widest_bytes ? strip_width * sizeof(T) : widest_bytes>;

  static void run(const StripProduct& product, const FusedFactors& factors, const StripSums& room,
                  void* values, uint8_t* present) {
    const R ring(factors.coding);
    const uint32_t* const columns = product.columns;
    const size_t size = product.size;
    const uint32_t lowest = columns[0] / strip_width * strip_width;
    T* const sums = static_cast<T*>(room.sums);
    uint8_t* const lanes = room.lanes;

    // The other columns of the span collect terms that nobody reads.
    for (size_t k = 0; k < size; ++k) sums[columns[k] - lowest] = Add::neutral();
    if (present == nullptr) {
      add_strips<false>(ring, product, factors.a, factors.b, sums, lanes);
    } else {
      for (size_t k = 0; k < size; ++k) lanes[(columns[k] - lowest) / strip_width] = 0;
      add_strips<true>(ring, product, factors.a, factors.b, sums, lanes);

      for (size_t k = 0; k < size; ++k) {
        const uint32_t place = columns[k] - lowest;
        present[k] = lanes[place / strip_width] >> place % strip_width & 1;
      }
    }

    with_results<T>(values, factors.result_size, [&](const auto& store) {
      for (size_t k = 0; k < size; ++k) store(k, ring.value_of(sums[columns[k] - lowest]));
    });
  }

  template <bool is_masked>
  static void add_strips(R ring, StripProduct product, const void* __restrict a,
                         const void* __restrict b, T* __restrict sums, uint8_t* __restrict lanes) {
    const uint32_t lowest = product.columns[0] / strip_width;
    const uint32_t last = product.columns[product.size - 1] / strip_width - lowest;
    const size_t readable = product.b_entries - smaller<size_t>(product.b_entries, strip_width - 1);

    for (size_t p = product.row.first; p < product.row.end; ++p) {
      const size_t line = product.row.partners[p];
      const auto factor = Simd::splat(R::reads_x ? static_cast<const T*>(a)[p] : T{});

      for (size_t s = product.B.offsets[line], end = product.B.offsets[line + 1]; s < end; ++s) {
        const Strip strip = product.B.strips[s];
        const uint32_t group = group_of(strip) - lowest;
        if (group > last) continue;

        T edge[strip_width];
        const T* values = edge;
        if (!R::reads_y || strip.position < readable) [[likely]] {
          values = static_cast<const T*>(b) + (R::reads_y ? strip.position : 0);
        } else {
          copy_lanes(edge, static_cast<const T*>(b), strip);
        }

        T* const own = sums + size_t{group} * strip_width;
#pragma GCC unroll 4
        for (size_t lane = 0; lane < strip_width; lane += Simd::count) {
          const auto sum = Simd::load(own + lane);
          const auto term =
              ring.term([&] { return factor; }, [&] { return Simd::load(values + lane); });
          Simd::store(own + lane, Simd::pick(lanes_of(strip), lane, Add::apply(sum, term), sum));
        }
        if constexpr (is_masked) lanes[group] |= lanes_of(strip);
      }
    }
  }

  // For a strip whose whole group would reach outside the values.
  [[gnu::always_inline]] static void copy_lanes(T* to, const T* values, Strip strip) {
#pragma GCC unroll 1
    for (uint32_t lane = 0; lane < strip_width; ++lane)
      to[lane] = (lanes_of(strip) >> lane & 1) != 0 ? values[strip.position + lane] : T{};
  }
};

}  // namespace

StripKernel strip_kernel(const FusedKind& kind) {
  return visit_semiring<FusedAdd::min>(
      kind, []<class R>(std::type_identity<R>) -> StripKernel { return StripLoops<R>::run; });
}

size_t list_strips(const ProductRow<Ix>& given, const StripRows& rows, const RowExtent<Ix>& extent,
                   uint8_t* __restrict lanes, Ix* columns) {
  const ProductRow<Ix> row = given;
  const StripRows B = rows;
  const Ix lowest = extent.lowest / strip_width;
  const size_t groups = (extent.lowest + extent.span - 1) / strip_width - lowest + 1;

  for (size_t p = row.first; p < row.end; ++p) {
    const size_t line = row.partners[p];
    for (size_t s = B.offsets[line], end = B.offsets[line + 1]; s < end; ++s)
      lanes[group_of(B.strips[s]) - lowest] |= lanes_of(B.strips[s]);
  }

  Ix* end = columns;
  for (size_t first = 0; first < groups; first += sizeof(uint64_t)) {
    uint64_t word = 0;
    __builtin_memcpy(&word, lanes + first, sizeof word);
    if (word == 0) continue;

    __builtin_memset(lanes + first, 0, sizeof word);
    end = list_bits(word, (lowest + first) * strip_width, end);
  }
  return end - columns;
}

}  // namespace tessera::TESSERA_ISA
