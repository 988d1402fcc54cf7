#include "mpi/axis.hpp"

#include <algorithm>
#include <numeric>

namespace tessera::mpi {
namespace {

// With a rotation on top, this many orders spread the neighbours in a mesh evenly over the tiles.
constexpr size_t order_count = 256;

Index divided_up(Index length, Index parts) {
  return (length + parts - 1) / parts;
}

}  // namespace

// The finaliser of SplitMix64.
uint64_t mixed(uint64_t bits) {
  bits += 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

// The standard's own shuffle may differ from one rank's machine to the next.
Shuffle::Shuffle(int segments, uint64_t seed)
    : segments_(segments),
      seed_(mixed(seed)),
      orders_(order_count * segments),
      inverses_(orders_.size()) {
  for (size_t start = 0; start < orders_.size(); start += segments) {
    int* const order = &orders_[start];
    std::iota(order, order + segments, 0);

    for (int k = 0; k < segments; ++k)
      std::swap(order[k], order[k + mixed(~seed_ + start + k) % (segments - k)]);
    for (int k = 0; k < segments; ++k) inverses_[start + order[k]] = k;
  }
}

Shuffle::Draw Shuffle::draw(Index run) const {
  const uint64_t bits = mixed(seed_ + run);
  return {bits % order_count * segments_, static_cast<int>((bits >> 32) * segments_ >> 32)};
}

int Shuffle::segment_at(Index run, int place) const {
  const auto [order, turn] = draw(run);
  const int segment = orders_[order + place] + turn;
  return segment < segments_ ? segment : segment - segments_;
}

int Shuffle::place_of(Index run, int segment) const {
  const auto [order, turn] = draw(run);
  return inverses_[order + (segment >= turn ? segment - turn : segment + segments_ - turn)];
}

Axis::Axis(Index length, int segments, const Shuffle* shuffle)
    : length_(length),
      segments_(segments),
      longest_(divided_up(length, segments)),
      shuffle_(segments > 1 ? shuffle : nullptr) {}

Axis::Place Axis::place_of(Index index) const {
  if (shuffle_ == nullptr) return {static_cast<int>(index / longest_), index % longest_};

  const Index run = index / segments_;
  return {shuffle_->segment_at(run, static_cast<int>(index % segments_)), run};
}

Index Axis::index_at(Place place) const {
  if (shuffle_ == nullptr) return place.segment * longest_ + place.local;
  return place.local * segments_ + shuffle_->place_of(place.local, place.segment);
}

Index Axis::count_below(int segment, Index bound) const {
  if (shuffle_ == nullptr) return std::min(bound - std::min(bound, segment * longest_), longest_);

  const Index run = bound / segments_;
  return run + (index_at({segment, run}) < bound ? 1 : 0);
}

Window::Window(const Axis& axis, int segment, int piece, int pieces)
    : axis_(axis), segment_(segment), first_(piece * piece_length(axis, pieces)) {
  const Index all = axis.length_of(segment);
  length_ = std::min(all - std::min(all, first_), piece_length(axis, pieces));
}

Index Window::piece_length(const Axis& axis, int pieces) {
  return divided_up(axis.longest(), pieces);
}

std::optional<Index> Window::local(Index global) const {
  const Axis::Place place = axis_.place_of(global);
  if (place.segment != segment_ || place.local - first_ >= length_) return std::nullopt;
  return place.local - first_;
}

Index Window::count_below(Index bound) const {
  return std::clamp(axis_.count_below(segment_, bound), first_, first_ + length_) - first_;
}

std::optional<Index> Window::offset() const {
  if (axis_.is_shuffled()) return std::nullopt;
  return global(0);
}

}  // namespace tessera::mpi
