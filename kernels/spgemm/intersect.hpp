#pragma once

// The ways to intersect two rows without an accumulator.

#include "kernels/spgemm/runs.hpp"

namespace tessera::TESSERA_ISA {

inline constexpr Ix block_length = 4;

// The bits of match_blocks() that are about the first n held and the first m visited indices.
template <class Lengths>
Lengths block_corner(Lengths n, Lengths m) {
  const Lengths one = Lengths{} + 1;
  return ((one << (4 * n)) - 1) & ((0x1111 * one << m) - 0x1111);
}

// Compares a block of each row, all against all, then moves on in the row whose block ends lower.
template <class Writer>
void merge(Span held, Span visited, Writer& writer) {
  while (held.length > 0 && visited.length > 0) {
    const Ix n = smaller(held.length, block_length);
    const Ix m = smaller(visited.length, block_length);
    const Ix* a = held.first();
    const Ix* b = visited.first();

    // The next round waits for these, so they go before the writes, which take the registers.
    const Ix held_step = n & -static_cast<Ix>(a[n - 1] <= b[m - 1]);
    const Ix visited_step = m & -static_cast<Ix>(b[m - 1] <= a[n - 1]);
    writer.add_block(match_blocks(a, b) & block_corner(n, m), held.begin, visited.begin);

    held.begin += held_step;
    held.length -= held_step;
    visited.begin += visited_step;
    visited.length -= visited_step;
  }
}

#if defined(__AVX512F__)
// The same, with a whole vector of each row. The caller has tested for the instruction.
template <class Writer>
[[gnu::target("avx512vp2intersect"), gnu::always_inline]] inline void intersect(Span held,
                                                                                Span visited,
                                                                                Writer& writer) {
  while (true) {
    const Ix n = smaller(held.length, lanes);
    const Ix m = smaller(visited.length, lanes);
    const Ix* a = held.first();
    const Ix* b = visited.first();

    Mask in_held = 0;
    Mask in_visited = 0;
    _mm512_2intersect_epi32(__m512i(select(first_lanes(n), load(a), splat(past_indices))),
                            __m512i(select(first_lanes(m), load(b), splat(past_indices - 1))),
                            &in_held, &in_visited);
    writer.add_matches(in_held, held.begin, in_visited, visited.begin);
    if (larger(held.length, visited.length) <= lanes) return;

    const Ix held_step = n & -static_cast<Ix>(a[n - 1] <= b[m - 1]);
    const Ix visited_step = m & -static_cast<Ix>(b[m - 1] <= a[n - 1]);
    held.begin += held_step;
    held.length -= held_step;
    visited.begin += visited_step;
    visited.length -= visited_step;
    if (smaller(held.length, visited.length) == 0) return;
  }
}
#endif

// Searches `list` for each index of `keys`, and calls tell(found, position in keys, in list).
template <class Callback>
void coiterate(Span keys, Span list, const Callback& tell) {
  for (Ix position = keys.begin; position < keys.begin + keys.length; ++position) {
    const Ix key = keys.indices[position];
    const Ix* place = search(list.first(), list.length, key);
    tell(*place == key, position, list.position_of(place));
  }
}

}  // namespace tessera::TESSERA_ISA
