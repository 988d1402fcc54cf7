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
  int threads = 1;  // of a push

  // What it loses for want of the transpose.
  double regret = 0;
};

DirectionPlan plan_direction(const DirectionFacts& facts);

void explain_plan(const DirectionPlan& plan);

}  // namespace tessera
