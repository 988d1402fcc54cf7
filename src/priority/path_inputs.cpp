#include "priority/path_inputs.hpp"

#include <cmath>

#include "ops/index/extract.hpp"
#include "priority/graph.hpp"
#include "runtime/error.hpp"
#include "storage/layouts.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

PathKind kind_of(const Semiring& semiring) {
  if (const auto kind = registered(semiring).path) return *kind;

  fail(GrB_DOMAIN_MISMATCH,
       "the semiring must be min-plus, max-min or min-first, on an integer or floating-point type");
}

// A cast would wrap them round or cut them off. An infinity becomes the type's own.
void check_fit(const Extremes& values, const Type* from, const Type* to, const char* what) {
  if (from == to) return;

  for (const double value : {values.least, values.greatest}) {
    if (std::isfinite(value) && !holds(to, value))
      fail(GrB_INVALID_VALUE, "one of %s is %g, which does not fit in %s", what, value, to->name);
  }
}

Extremes checked_lengths(const Matrix& lengths, PathKind kind, const Type* type, const char* what) {
  const Extremes extremes = checked_extremes(lengths, what);
  if (kind == PathKind::shortest && extremes.least < 0) {
    fail(GrB_INVALID_VALUE, "one of %s is %g, but min-plus takes none that is negative", what,
         extremes.least);
  }
  check_fit(extremes, lengths.type(), type, what);
  return extremes;
}

void check_heuristic(const Matrix& heuristic, PathKind kind, const PathProblem& problem) {
  if (kind != PathKind::shortest || problem.target == absent)
    fail(GrB_INVALID_VALUE, "a heuristic needs a target and the min-plus semiring");
  checked_lengths(heuristic, kind, problem.semiring.add.z, "the heuristic's values");

  const Index entry = heuristic.pattern->find(0, problem.target);
  if (entry == absent) return;

  double at_target = 0;
  cast(&at_target, type_of<double>(), heuristic.values->at(entry), heuristic.type(), 1);
  if (at_target != 0)
    fail(GrB_INVALID_VALUE, "the heuristic is %g at the target, where it must be 0", at_target);
}

IndexList vertices_of(const Matrix& A, const Matrix& start, Index target) {
  if (!suits_hypersparse(A.shape().nrows, A.entries() + start.entries()) &&
      A.shape().nrows <= UINT32_MAX)
    return IndexList::range(0, A.shape().nrows);

  Buffer<Index> named(start.entries() + 1);
  extract_tuples(start, nullptr, named.data(), nullptr, nullptr);
  named[start.entries()] = target;
  return vertices_in_use(A, {named.data(), start.entries() + (target != absent ? 1 : 0)});
}

Matrix part_of(const Matrix& vector, const IndexList& vertices) {
  if (vertices.is_all(vector.shape().ncols)) return vector;
  return compressed(extract(vector, IndexList::range(0, 1), vertices));
}

}  // namespace

PathInputs checked_inputs(const PathProblem& problem) {
  const PathKind kind = kind_of(problem.semiring);
  const Type* type = problem.semiring.add.z;
  if (problem.start.type() != type) {
    fail(GrB_DOMAIN_MISMATCH, "w is %s, but must have the semiring's type, %s",
         problem.start.type()->name, type->name);
  }

  const Matrix start = compressed(problem.start);
  const Extremes labels = checked_extremes(start, "the values of w");

  Matrix A = compressed(problem.A, Keep::yes);
  if (kind == PathKind::lowest_label) A = structure_of(A.pattern);
  const Extremes weights = checked_lengths(A, kind, type, "the weights");

  const Value identity = identity_of(problem.semiring.add);
  double far_end = 0;
  cast(&far_end, type_of<double>(), identity.data(), type, 1);

  const auto working = [&](const Matrix& values) {
    return cast(cast(values, type), working_type(type));
  };
  const IndexList vertices = vertices_of(A, start, problem.target);
  PathInputs inputs{.kind = kind,
                    .vertices = vertices,
                    .A = working(subgraph(A, vertices)),
                    .start = working(part_of(start, vertices)),
                    .unreached = identity.as(working_type(type)),
                    .target = problem.target == absent ? absent : vertices.find(problem.target),
                    .heuristic = std::nullopt,
                    .has_identity = kind == PathKind::widest
                                        ? std::min(labels.least, weights.least) <= far_end
                                        : std::max(labels.greatest, weights.greatest) >= far_end,
                    .heaviest = weights.greatest};

  if (problem.heuristic) {
    const Matrix heuristic = compressed(*problem.heuristic, Keep::yes);
    check_heuristic(heuristic, kind, problem);
    inputs.heuristic = working(part_of(heuristic, vertices));
  }
  return inputs;
}

}  // namespace tessera
