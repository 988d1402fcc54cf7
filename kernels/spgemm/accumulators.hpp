#pragma once

// The forms of the Accumulator in masked.hpp. Each can mark a held row, and scan a visited one for
// the indices that are marked.

#include "kernels/spgemm/runs.hpp"
#include "runtime/hash.hpp"

namespace tessera::TESSERA_ISA {

// Hands out marker values.
template <class Marker>
struct Markers {
  static constexpr uint64_t largest = static_cast<Marker>(~Marker{0});

  explicit Markers(const Accumulator<Ix>& state)
      : slots(static_cast<Marker*>(state.markers)), base(static_cast<Marker>(state.base)) {}

  // Takes the values for a new row that will touch the slots [begin, end). Returns the step from
  // one of its markers to the next.
  Marker start_row(const Traversal<Ix>& traversal, Ix length, size_t begin, size_t end) {
    Accumulator<Ix>& state = *traversal.accumulator;
    state.numbered = !traversal.rules.count_only && length <= largest;
    const uint64_t needed = state.numbered ? length : 1;

    if (state.next == 0) {
      clear(state, 0, state.slots + 1);
    } else if (state.next - 1 + needed > largest) {
      clear(state, state.dirty_begin, state.dirty_end);
      ++traversal.counts->resets;
    }

    state.dirty_begin = smaller(state.dirty_begin, begin);
    state.dirty_end = larger(state.dirty_end, end);
    state.base = state.next;
    state.next += needed;
    base = static_cast<Marker>(state.base);
    return state.numbered ? 1 : 0;
  }

  void clear(Accumulator<Ix>& state, size_t begin, size_t end) {
    __builtin_memset(slots + begin, 0, (end - begin) * sizeof(Marker));
    state.next = 1;
    state.dirty_begin = state.slots;
    state.dirty_end = 0;
  }

  Marker* slots;
  Marker base;  // the marked row's markers are this or more, and all others are less
};

// Lists the matches of a row whose markers do not tell their places.
template <class Writer, class IsMarked>
void scan_and_search(Span held, Span visited, Writer& writer, const IsMarked& is_marked) {
  for (Ix position = visited.begin; position < visited.begin + visited.length; ++position) {
    const Ix index = visited.indices[position];
    if (!is_marked(index)) continue;
    writer.add_if(true, held.position_of(search(held.first(), held.length, index)), position);
  }
}

// Adds up count_eight(indices) over a row, until its indices pass `last`. The final group is filled
// up with `unmarked`, which is cheaper than a loop whose length cannot be predicted.
template <class CountEight>
size_t count_in_groups(Span visited, Ix last, Ix unmarked, const CountEight& count_eight) {
  constexpr Ix group = 8;
  const Ix* next = visited.first();
  Ix left = visited.length;
  size_t total = 0;

  for (; left > group; left -= group, next += group) {
    if (*next > last) return total;
    total += count_eight(next);
  }

  Ix tail[lanes > group ? lanes : group];
  for (Ix t = 0; t < group; t += lanes) {
    store(tail + t, select(less(iota() + t, splat(left)), load(next + t), splat(unmarked)));
  }

  // Or the compiler would pick the lanes out of the register, at twice the cost of a load.
  asm("" : "+m"(tail));
  return total + count_eight(tail);
}

// A byte for each index, which a count can simply add up.
class FlagAccumulator {
 public:
  explicit FlagAccumulator(const Traversal<Ix>& traversal)
      : flags_(static_cast<uint8_t*>(traversal.accumulator->markers)),
        unmarked_(static_cast<Ix>(traversal.accumulator->slots)) {}

  void mark(const Traversal<Ix>& traversal, Span held) {
    const Accumulator<Ix>& state = *traversal.accumulator;
    if (state.row == nullptr) {
      __builtin_memset(flags_, 0, state.slots + 1);
    } else {
      set(state.row, state.length, 0);
    }
    set(held.first(), held.length, 1);
  }

  template <class Writer>
  void scan(const Accumulator<Ix>& /*state*/, Span held, Span visited, Writer& writer) const {
    if constexpr (Writer::counts) {
      writer.add_count(
          count_in_groups(visited, held.first()[held.length - 1], unmarked_, [&](const Ix* eight) {
            uint8_t sum = 0;
            for (int t = 0; t < 8; ++t) sum += flags_[eight[t]];
            return sum;
          }));
    } else {
      scan_and_search(held, visited, writer, [&](Ix index) { return flags_[index] != 0; });
    }
  }

 private:
  // Four at a time; the last group goes back over the one before it.
  void set(const Ix* row, size_t length, uint8_t flag) {
    uint8_t* flags = flags_;
    if (length < 4) {
      for (size_t t = 0; t < length; ++t) flags[row[t]] = flag;
      return;
    }

    for (size_t done = 0; done < length; done += 4) {
      const Ix* four = row + smaller(done, length - 4);
      for (int t = 0; t < 4; ++t) flags[four[t]] = flag;
    }
  }

  uint8_t* flags_;
  Ix unmarked_;
};

// A word for each index of a bit row.
class WordAccumulator {
 public:
  explicit WordAccumulator(const Traversal<Ix>& traversal)
      : words_(static_cast<uint64_t*>(traversal.accumulator->markers)),
        visited_bits_(traversal.visited.bits) {}

  void mark(const Traversal<Ix>& traversal, Span held) {
    const Accumulator<Ix>& state = *traversal.accumulator;
    if (state.row == nullptr) {
      __builtin_memset(words_, 0, state.slots * sizeof(uint64_t));
    } else {
      for (size_t t = 0; t < state.length; ++t) words_[state.row[t]] = 0;
    }
    for (Ix t = 0; t < held.length; ++t)
      words_[held.first()[t]] = traversal.held.bits[held.begin + t];
  }

  template <class Writer>
  void scan(const Accumulator<Ix>& /*state*/, Span /*held*/, Span visited, Writer& writer) const {
    const Ix* const indices = visited.first();
    const uint64_t* const bits = visited_bits_ + visited.begin;
    const auto common = [&](size_t t) {
      return __builtin_popcountll(words_[indices[t]] & bits[t]);
    };

    // An odd word goes first, without a branch.
    size_t t = visited.length % 2;
    size_t total = common(0) * t;
#pragma GCC unroll 1
    for (; t < visited.length; t += 2) total += common(t) + common(t + 1);
    writer.add_count(total);
  }

 private:
  uint64_t* words_;
  const uint64_t* visited_bits_;
};

// A marker for each index.
template <class Marker>
class DenseAccumulator {
 public:
  explicit DenseAccumulator(const Traversal<Ix>& traversal) : markers_(*traversal.accumulator) {}

  void mark(const Traversal<Ix>& traversal, Span held) {
    const Ix* row = held.first();
    const Marker step =
        markers_.start_row(traversal, held.length, row[0], size_t{row[held.length - 1]} + 1);

    Marker* slots = markers_.slots;
    Marker marker = markers_.base;
    for (Ix t = 0; t < held.length; ++t, marker += step) slots[row[t]] = marker;
  }

  template <class Writer>
  void scan(const Accumulator<Ix>& state, Span held, Span visited, Writer& writer) const {
    const Marker* slots = markers_.slots;
    const Marker base = markers_.base;
    const Ix last = held.first()[held.length - 1];

    if constexpr (Writer::counts) {
      writer.add_count(
          count_in_groups(visited, last, static_cast<Ix>(state.slots), [&](const Ix* eight) {
            Ix unmarked = 0;
            for (int t = 0; t < 8; ++t) unmarked += slots[eight[t]] < base;
            return 8 - unmarked;
          }));
    } else if (!state.numbered) {
      scan_and_search(held, visited, writer, [&](Ix index) { return slots[index] >= base; });
    } else if constexpr (sizeof(Marker) > sizeof(Ix) || lanes == 1) {
      for (Ix position = visited.begin; position < visited.begin + visited.length; ++position) {
        const Marker marker = slots[visited.indices[position]];
        writer.add_if(marker >= base, static_cast<Ix>(marker - base) + held.begin, position);
      }
    } else {
      const Ix* next = visited.first();
      Vec positions = iota() + visited.begin;
      for (ptrdiff_t left = visited.length; left > 0 && *next <= last; left -= lanes) {
        const Vec markers = look_up(slots, next, left);
        writer.add_lanes(first_lanes(left) & less(splat(base - 1), markers),
                         markers + (held.begin - base), positions);
        next += lanes;
        positions += lanes;
      }
    }
  }

 private:
  Markers<Marker> markers_;
};

// Open addressing. Each row uses only as much of the table as its length calls for.
template <class Marker>
class HashAccumulator {
 public:
  explicit HashAccumulator(const Traversal<Ix>& traversal)
      : markers_(*traversal.accumulator),
        keys_(traversal.accumulator->keys),
        bits_(traversal.accumulator->hash_bits) {}

  void mark(const Traversal<Ix>& traversal, Span held) {
    Accumulator<Ix>& state = *traversal.accumulator;
    bits_ = smaller<unsigned>(search_steps(held.length) + spare_bits, __builtin_ctzll(state.slots));
    state.hash_bits = bits_;
    const Marker step = markers_.start_row(traversal, held.length, 0, size_t{1} << bits_);

    Marker marker = markers_.base;
    for (Ix t = 0; t < held.length; ++t, marker += step) {
      const size_t slot = slot_of(held.first()[t]);
      markers_.slots[slot] = marker;
      keys_[slot] = held.first()[t];
    }
  }

  template <class Writer>
  void scan(const Accumulator<Ix>& state, Span held, Span visited, Writer& writer) const {
    if (!Writer::counts && !state.numbered) {
      return scan_and_search(held, visited, writer,
                             [&](Ix index) { return is_taken(slot_of(index)); });
    }

    for (Ix position = visited.begin; position < visited.begin + visited.length; ++position) {
      const size_t slot = slot_of(visited.indices[position]);
      const auto place = static_cast<Ix>(markers_.slots[slot] - markers_.base);
      writer.add_if(is_taken(slot), held.begin + place, position);
    }
  }

 private:
  // A nearly empty table, so that most lookups end at their first slot.
  static constexpr unsigned spare_bits = 3;

  bool is_taken(size_t slot) const { return markers_.slots[slot] >= markers_.base; }

  // The slot that has the index, or else the free one that it would get.
  size_t slot_of(Ix index) const {
    size_t slot = first_slot(index, bits_);
    while (is_taken(slot) && keys_[slot] != index)
      [[unlikely]] slot = next_slot(slot, index, bits_);
    return slot;
  }

  Markers<Marker> markers_;
  Ix* keys_;
  unsigned bits_;
};

}  // namespace tessera::TESSERA_ISA
