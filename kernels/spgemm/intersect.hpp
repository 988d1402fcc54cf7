#pragma once

// The ways to intersect two ascending lists of indices.

#include "kernels/simd/simd.hpp"
#include "kernels/spgemm/accumulators.hpp"
#include "kernels/spgemm/join.hpp"

namespace tessera::TESSERA_ISA {

// A row that is not empty.
struct Span {
  const Ix* indices;
  Ix begin;
  Ix length;
};

// Collects matches into runs. It works on copies of the counters so that they stay in registers.
template <bool count_only>
class RunWriter {
 public:
  explicit RunWriter(const Join<Ix>& join) : join_(join), runs_(join.runs) {
    runs_.count = 0;
    runs_.starts[0] = 0;
  }

  void add(Mask mask, Vec held, Vec visited) {
    if constexpr (!count_only) {
      compress_store(runs_.held + matches_, held, mask);
      compress_store(runs_.visited + matches_, visited, mask);
    }
    matches_ += count(mask);
  }

  // Takes the result of match_blocks() on the blocks at these positions.
  void add_block(unsigned matches, Ix held, Ix visited) {
    if constexpr (count_only) {
      matches_ += __builtin_popcount(matches);
    } else {
      for (; matches != 0; matches &= matches - 1) {
        const unsigned bit = __builtin_ctz(matches);
        runs_.held[matches_] = held + bit / 4;
        runs_.visited[matches_++] = visited + bit % 4;
      }
    }
  }

  void end_pair(Ix pair) {
    runs_.pairs[runs_.count] = pair;
    runs_.starts[runs_.count + 1] = static_cast<Ix>(matches_);
    runs_.count += matches_ != run_start_;
    run_start_ = matches_;

    if (!count_only && matches_ >= match_block_size) deliver();
  }

  void deliver() {
    if (runs_.count > 0) join_.deliver(join_.receiver, Runs<Ix>(runs_));
    runs_.count = 0;
    matches_ = 0;
    run_start_ = 0;
  }

 private:
  const Join<Ix>& join_;
  Runs<Ix> runs_;
  size_t matches_ = 0;
  size_t run_start_ = 0;
};

inline constexpr Ix block_length = 4;

// Compares the first n indices at `held` with the first m at `visited`, n and m from 1 to 4.
inline unsigned match_prefixes(const Ix* held, Ix n, const Ix* visited, Ix m) {
  static constexpr uint16_t first_held[] = {0, 0x000F, 0x00FF, 0x0FFF, 0xFFFF};
  static constexpr uint16_t first_visited[] = {0, 0x1111, 0x3333, 0x7777, 0xFFFF};
  return match_blocks(held, visited) & first_held[n] & first_visited[m];
}

// Compares a block of each list, all against all, then moves on in the list that ends lower.
template <class Writer>
void merge(Span held, Span visited, Writer& writer) {
  while (held.length > 0 && visited.length > 0) {
    const Ix n = smaller(held.length, block_length);
    const Ix m = smaller(visited.length, block_length);
    const Ix* a = held.indices + held.begin;
    const Ix* b = visited.indices + visited.begin;
    writer.add_block(match_prefixes(a, n, b, m), held.begin, visited.begin);

    const Ix held_step = n & -static_cast<Ix>(a[n - 1] <= b[m - 1]);
    const Ix visited_step = m & -static_cast<Ix>(b[m - 1] <= a[n - 1]);
    held.begin += held_step;
    held.length -= held_step;
    visited.begin += visited_step;
    visited.length -= visited_step;
  }
}

// Searches `list` for each index of `keys`, and calls found(mask, positions in keys, in list).
template <class Callback>
void coiterate(Span keys, Span list, const Callback& found) {
  for (Ix t = 0; t < keys.length; t += lanes) {
    const Mask mask = first_lanes(keys.length - t);
    const Vec wanted = load(keys.indices + keys.begin + t, mask);
    const Vec places = search(list.indices, splat(list.begin), splat(list.length), wanted, mask);
    found(mask & equal(gather(list.indices, places, mask), wanted), iota() + (keys.begin + t),
          places);
  }
}

// Looks up each visited index in the accumulator. place_of(found, indices) gives held positions.
template <class Table, class Writer, class PlaceOf>
void scan(const Table& table, Span visited, Writer& writer, const PlaceOf& place_of) {
  Vec positions = iota() + visited.begin;
  const Ix* next = visited.indices + visited.begin;

  for (ptrdiff_t left = visited.length; left > 0; left -= lanes, next += lanes) {
    const Mask mask = first_lanes(left);
    const Vec indices = load(next, mask);
    const Found found = table.find(indices, mask);
    writer.add(found.mask, place_of(found, indices), positions);
    positions += lanes;
  }
}

}  // namespace tessera::TESSERA_ISA
