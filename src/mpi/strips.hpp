#pragma once

// The moves of an operation in which a matrix stays in place: vectors and thin matrices come to its
// tiles a strip at a time, and partial results go home. A strip is a segment of the rows of such an
// operand, with all of its columns.

#include "mpi/sum.hpp"

namespace tessera::mpi {

// The segments that the ranks work on at one time. A rank takes those of its tiles' rows all
// together, which are at most half of the dimension. Its tiles' columns may be all of it, so it
// takes them in rounds, one at a time. The ranks of a grid column start at different ones, to
// spread the traffic.
class Turn {
 public:
  static Turn of_rows() { return Turn(-1); }
  static Turn of_columns(int round) { return Turn(round); }
  static int rounds() { return grid().tiles_across(); }

  std::vector<int> own_segments() const;
  std::vector<int> ranks_on(int segment) const;

  // Whether every rank has its strips already.
  bool is_local() const { return grid().columns() == 1 && round_ <= 0; }

 private:
  explicit Turn(int round) : round_(round) {}

  int round_;
};

// A strip for each of this rank's segments.
Tiles fetch(Distributed& X, const Turn& turn);

// Brings partial results home, and adds them up.
class Fold {
 public:
  Fold(const Spread& result, GrB_BinaryOp add, GrB_Type type);

  // A strip for each of this rank's segments. If they are masked, so are those of the other ranks.
  void add(const Turn& turn, Tiles strips, bool are_masked = false);

  // What has come so far.
  Tiles terms_at(size_t slot) const { return sums_[slot].terms(); }

  // It concludes the call.
  void write_to(Output& output);

 private:
  Spread spread_;
  GrB_Type type_;
  std::vector<Sum> sums_;
  bool needs_mask_ = false;
};

}  // namespace tessera::mpi
