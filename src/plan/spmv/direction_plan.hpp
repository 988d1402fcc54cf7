#pragma once

#include "plan/model/choice.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// Of x A, for a vector x and a compressed matrix.
struct DirectionFacts {
  const Pattern& x;
  const View& A;
  const Pattern* rows;  // of A, if they are at hand, with their values
  const Pattern* columns;

  const Pattern* mask;
  bool complement;

  size_t place_bytes;  // of a dense vector
  bool has_kernel;     // or needs none, as every entry is the same
  bool stops_early;    // one term usually settles an entry
};

struct DirectionPlan {
  Choice<Direction> direction;
  Choice<PushKind> accumulator;
  bool spreads_vector = false;  // a pull first makes x a bitmap

  Index terms = 0;  // an estimate, before the mask
  double nanoseconds = 0;

  // The threads of a fused push are in groups, which each take a part of x and have a copy of the
  // sums. Those of a group, like all those of another push, each take a range of the columns.
  int threads = 1;
  int copies = 1;
  int threads_per_copy = 1;

  // What it loses for want of the transpose.
  double regret = 0;

  void use_one_thread() { threads = copies = threads_per_copy = 1; }
};

DirectionPlan plan_direction(const DirectionFacts& facts);

// Whether each thread of a push onto values is better off with its own than with atomic updates.
bool pays_for_copies(const DirectionPlan& plan, int threads, Index width);

void explain_plan(const DirectionPlan& plan);

}  // namespace tessera
