#pragma once

// Where an index lies: in which segment of its dimension, and where in that.

#include <optional>
#include <vector>

#include "mpi/failure.hpp"

namespace tessera::mpi {

struct Shape {
  Index nrows = 0;
  Index ncols = 0;

  Shape flipped() const { return {ncols, nrows}; }
  double places() const { return static_cast<double>(nrows) * static_cast<double>(ncols); }
  bool operator==(const Shape&) const = default;
};

// Scrambles the bits of a number.
uint64_t mixed(uint64_t bits);

// A random relabelling. Each run of as many indices as there are segments gives one to each, in an
// order drawn for that run. So it needs no table of the dimension's length, and the indices of a
// segment still ascend, which keeps sorted entries sorted.
class Shuffle {
 public:
  Shuffle(int segments, uint64_t seed);

  int segment_at(Index run, int place) const;
  int place_of(Index run, int segment) const;

 private:
  struct Draw {
    size_t order;  // where it starts in the tables
    int turn;
  };

  Draw draw(Index run) const;

  int segments_;
  uint64_t seed_;
  std::vector<int> orders_;
  std::vector<int> inverses_;
};

class Axis {
 public:
  // Without a shuffle, each segment is a range.
  Axis(Index length, int segments, const Shuffle* shuffle);

  struct Place {
    int segment;
    Index local;
  };

  Place place_of(Index index) const;
  Index index_at(Place place) const;

  // How many indices of a segment are below a bound, which is at most the length.
  Index count_below(int segment, Index bound) const;
  Index length_of(int segment) const { return count_below(segment, length_); }

  Index length() const { return length_; }
  Index longest() const { return longest_; }
  bool is_shuffled() const { return shuffle_ != nullptr; }

 private:
  Index length_;
  Index segments_;
  Index longest_;
  const Shuffle* shuffle_;
};

// The indices that a local matrix stands for along one side: consecutive ones of a segment.
class Window {
 public:
  Window(const Axis& axis, int segment) : Window(axis, segment, 0, 1) {}
  Window(const Axis& axis, int segment, int piece, int pieces);

  // All of a dimension.
  static Window whole(Index length) { return {Axis(length, 1, nullptr), 0}; }

  // The length of all pieces of a segment but the last ones.
  static Index piece_length(const Axis& axis, int pieces);

  Index length() const { return length_; }
  Index dimension() const { return axis_.length(); }

  Index global(Index local) const { return axis_.index_at({segment_, first_ + local}); }
  std::optional<Index> local(Index global) const;
  Index count_below(Index bound) const;

  // What makes a local index global, if that is the same for all.
  std::optional<Index> offset() const;

 private:
  Axis axis_;
  int segment_;
  Index first_;
  Index length_;
};

struct Frame {
  Window rows;
  Window columns;

  Shape shape() const { return {rows.length(), columns.length()}; }
  Shape whole_shape() const { return {rows.dimension(), columns.dimension()}; }
};

}  // namespace tessera::mpi
