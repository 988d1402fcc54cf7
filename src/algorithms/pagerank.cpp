#include <cmath>

#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {
namespace {

double sum_of(const Vector& v) {
  double sum = 0;
  check(GrB_Vector_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, v.get(), nullptr));
  return sum;
}

// Leaves `a` with the differences.
double distance_between(const Vector& a, const Vector& b) {
  check(GrB_Vector_eWiseAdd_BinaryOp(a.get(), nullptr, nullptr, GrB_MINUS_FP64, a.get(), b.get(),
                                     nullptr));
  check(GrB_Vector_apply(a.get(), nullptr, nullptr, GrB_ABS_FP64, a.get(), nullptr));
  return sum_of(a);
}

}  // namespace

// The power method, whose result is the same in every run. Each step shrinks the error by the
// damping or more, which bounds both the error that is left and the number of steps.
Vector pagerank(const Matrix& W, const PageRankOptions& options, const Report& report) {
  const GrB_Index n = row_count(W);
  const auto [damping, tolerance] = options;
  const auto vertices = static_cast<double>(n);

  const Vector shares = row_sums(W);
  check(GrB_Vector_apply_BinaryOp1st_FP64(shares.get(), nullptr, nullptr, GrB_DIV_FP64, damping,
                                          shares.get(), nullptr));

  Vector ranks = filled_vector(GrB_FP64, n, 1 / vertices);
  const Vector given = new_vector(GrB_FP64, n);
  double error = 2;

  while (error > tolerance) {
    check(GrB_Vector_eWiseMult_BinaryOp(given.get(), nullptr, nullptr, GrB_TIMES_FP64, ranks.get(),
                                        shares.get(), nullptr));
    check(GrB_vxm(given.get(), nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, given.get(), W.get(),
                  nullptr));

    // What no link has carried goes to all alike.
    Vector next = filled_vector(GrB_FP64, n, (1 - sum_of(given)) / vertices);
    check(GrB_Vector_assign(next.get(), nullptr, GrB_PLUS_FP64, given.get(), GrB_ALL, n, nullptr));

    error = damping * std::min(error, distance_between(ranks, next) / (1 - damping));
    ranks = std::move(next);
    report(std::log(error / 2) / std::log(tolerance / 2));
  }
  return ranks;
}

}  // namespace tessera::algorithms
