// Brandes's method, for a batch of sources at a time. Each matrix has a row for each source.

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "algorithms/algorithms.hpp"

namespace tessera::algorithms {
namespace {

constexpr size_t batch_size = 32;

// For each level of the searches, the number of shortest paths to the vertices on it.
std::vector<Matrix> count_paths(const Matrix& A, std::span<const GrB_Index> sources) {
  const GrB_Index n = row_count(A);
  const Matrix seen = new_matrix(GrB_BOOL, sources.size(), n);
  Matrix frontier = new_matrix(GrB_FP64, sources.size(), n);
  for (size_t k = 0; k < sources.size(); ++k)
    check(GrB_Matrix_setElement_FP64(frontier.get(), 1, k, sources[k]));

  std::vector<Matrix> paths;
  while (entry_count(frontier) > 0) {
    check(GrB_Matrix_assign_BOOL(seen.get(), frontier.get(), nullptr, true, GrB_ALL, sources.size(),
                                 GrB_ALL, n, GrB_DESC_S));

    Matrix next = new_matrix(GrB_FP64, sources.size(), n);
    check(GrB_mxm(next.get(), seen.get(), nullptr, GxB_PLUS_FIRST_FP64, frontier.get(), A.get(),
                  GrB_DESC_SC));
    paths.push_back(std::exchange(frontier, std::move(next)));

    double most = 0;
    check(GrB_Matrix_reduce_FP64(&most, nullptr, GrB_MAX_MONOID_FP64, frontier.get(), nullptr));
    if (most == HUGE_VAL)
      throw std::runtime_error("there are more shortest paths than a double can count");
  }
  return paths;
}

// From the last level back. `onward` is a vertex's dependency over its number of paths.
void add_dependencies(const Vector& scores, const Matrix& backward,
                      const std::vector<Matrix>& paths) {
  const Matrix onward = new_matrix(GrB_FP64, row_count(paths[0]), row_count(backward));
  const Matrix dependency = new_matrix(GrB_FP64, row_count(paths[0]), row_count(backward));

  for (size_t level = paths.size() - 1; level > 1; --level) {
    GrB_Matrix before = paths[level - 1].get();
    check(GrB_Matrix_apply(onward.get(), nullptr, GrB_PLUS_FP64, GrB_MINV_FP64, paths[level].get(),
                           nullptr));
    check(GrB_mxm(onward.get(), before, nullptr, GxB_PLUS_FIRST_FP64, onward.get(), backward.get(),
                  GrB_DESC_RS));

    check(GrB_Matrix_eWiseMult_BinaryOp(dependency.get(), nullptr, nullptr, GrB_TIMES_FP64,
                                        onward.get(), before, nullptr));
    check(GrB_Matrix_reduce_Monoid(scores.get(), nullptr, GrB_PLUS_FP64, GrB_PLUS_MONOID_FP64,
                                   dependency.get(), GrB_DESC_T0));
  }
}

}  // namespace

Vector betweenness(const Matrix& A, std::span<const GrB_Index> sources, const Report& report) {
  const Matrix forward = ones(A, GrB_BOOL);
  const Matrix backward = square_matrix(GrB_BOOL, row_count(A));
  check(GrB_transpose(backward.get(), nullptr, nullptr, forward.get(), nullptr));

  Vector scores = filled_vector(GrB_FP64, row_count(A), 0);
  for (size_t first = 0; first < sources.size(); first += batch_size) {
    report(static_cast<double>(first) / static_cast<double>(sources.size()));
    const auto batch = sources.subspan(first, std::min(batch_size, sources.size() - first));
    add_dependencies(scores, backward, count_paths(forward, batch));
  }
  return scores;
}

}  // namespace tessera::algorithms
