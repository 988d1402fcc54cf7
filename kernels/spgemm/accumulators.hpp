#pragma once

// The dense and the hashed form of the Accumulator in join.hpp, for each width of marker.

#include "kernels/simd/simd.hpp"
#include "kernels/spgemm/join.hpp"

namespace tessera::TESSERA_ISA {

// The lanes whose index is in the marked row, and if it is numbered, their places there.
struct Found {
  Mask mask;
  Vec places;
};

// Hands out marker values and reads them back.
template <class Marker>
class Markers {
 public:
  explicit Markers(const Accumulator<Ix>& state)
      : markers_(static_cast<Marker*>(state.markers)), base_(static_cast<Marker>(state.base)) {}

  // Takes the values for a new row that will touch the slots [begin, end). Returns the step from
  // one of its markers to the next.
  Marker start_row(const Join<Ix>& join, Ix length, size_t begin, size_t end) {
    Accumulator<Ix>& state = *join.accumulator;
    state.numbered = !join.rules.count_only && length <= largest;
    const uint64_t needed = state.numbered ? length : 1;

    if (state.next == 0) {
      clear(state, 0, state.slots);
    } else if (state.next - 1 + needed > largest) {
      clear(state, state.dirty_begin, state.dirty_end);
      ++join.counts->resets;
    }

    state.dirty_begin = smaller(state.dirty_begin, begin);
    state.dirty_end = larger(state.dirty_end, end);
    state.base = state.next;
    state.next += needed;
    base_ = static_cast<Marker>(state.base);
    return state.numbered ? 1 : 0;
  }

  Marker base() const { return base_; }
  Marker& operator[](size_t slot) const { return markers_[slot]; }

  // A lane outside the mask reads as 0, which is below every base.
  Found read(Vec slots, Mask mask) const {
    if constexpr (sizeof(Marker) <= sizeof(Ix)) {
      const Vec markers = gather(markers_, slots, mask);
      return {less(splat(base_ - 1), markers), markers - base_};
    } else {
      Ix items[lanes];
      store(items, select(mask, slots, splat(0)));
      for (Ix& item : items) {
        item = markers_[item] >= base_ ? static_cast<Ix>(markers_[item] - base_ + 1) : 0;
      }

      const Vec ordinals = load(items, mask);
      return {less(splat(0), ordinals), ordinals - 1};
    }
  }

 private:
  static constexpr uint64_t largest = static_cast<Marker>(~Marker{0});

  void clear(Accumulator<Ix>& state, size_t begin, size_t end) {
    __builtin_memset(markers_ + begin, 0, (end - begin) * sizeof(Marker));
    state.next = 1;
    state.dirty_begin = state.slots;
    state.dirty_end = 0;
  }

  Marker* markers_;
  Marker base_;
};

template <class Marker>
class DenseAccumulator {
 public:
  explicit DenseAccumulator(const Accumulator<Ix>& state) : markers_(state) {}

  void mark(const Join<Ix>& join, const Ix* row, Ix length) {
    const Marker step = markers_.start_row(join, length, row[0], size_t{row[length - 1]} + 1);

    Marker* markers = &markers_[0];
    Marker marker = markers_.base();
    for (Ix t = 0; t < length; ++t, marker += step) markers[row[t]] = marker;
  }

  Found find(Vec indices, Mask mask) const { return markers_.read(indices, mask); }

 private:
  Markers<Marker> markers_;
};

// Open addressing. Each row uses only as much of the table as its length calls for.
template <class Marker>
class HashAccumulator {
 public:
  explicit HashAccumulator(const Accumulator<Ix>& state)
      : markers_(state), keys_(state.keys), bits_(state.hash_bits) {}

  void mark(const Join<Ix>& join, const Ix* row, Ix length) {
    Accumulator<Ix>& state = *join.accumulator;
    bits_ = smaller<unsigned>(search_steps(length) + spare_bits, __builtin_ctzll(state.slots));
    state.hash_bits = bits_;
    const Marker step = markers_.start_row(join, length, 0, size_t{last_slot()} + 1);

    Marker marker = markers_.base();
    for (Ix t = 0; t < length; ++t, marker += step) {
      Ix slot = home(row[t]);
      while (markers_[slot] >= markers_.base()) slot = (slot + 1) & last_slot();
      markers_[slot] = marker;
      keys_[slot] = row[t];
    }
  }

  Found find(Vec indices, Mask mask) const {
    Found found{and_not(mask, mask), splat(0)};

    for (Vec slots = home(indices); bits(mask) != 0; slots = (slots + 1) & last_slot()) {
      const Found taken = markers_.read(slots, mask);
      const Mask same = taken.mask & equal(gather(keys_, slots, taken.mask), indices);
      found = {static_cast<Mask>(found.mask | same), select(same, taken.places, found.places)};
      mask = and_not(taken.mask, same);
    }
    return found;
  }

 private:
  // A nearly empty table, since a vector of probes lasts as long as its unluckiest lane.
  static constexpr unsigned spare_bits = 4;

  static constexpr unsigned index_bits = 8 * sizeof(Ix);
  static constexpr Ix golden_ratio = 0x9E3779B97F4A7C15 >> (64 - index_bits) | 1;

  template <class Indices>
  Indices home(Indices indices) const {
    return (indices * golden_ratio) >> (index_bits - bits_);
  }

  Ix last_slot() const { return (Ix{1} << bits_) - 1; }

  Markers<Marker> markers_;
  Ix* keys_;
  unsigned bits_;
};

}  // namespace tessera::TESSERA_ISA
