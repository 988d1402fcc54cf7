#pragma once

// Graph algorithms on the public interface, one to a file. A(i,j) is an edge from i to j, whatever
// its value, and A is square.

#include <optional>
#include <span>

#include "algorithms/matrix.hpp"

namespace tessera::algorithms {

// These three ignore the edges' directions.
int64_t count_triangles(const Matrix& A);

// The lowest vertex in each one's component.
Vector components(const Matrix& A);

// The edges, from the lower end, that stay in k - 2 triangles or more once all others have gone.
// Each has the number of those. k is at least 3.
Matrix k_truss(const Matrix& A, int64_t k);

// The fewest edges from the source to each vertex that it reaches.
Vector levels(const Matrix& A, GrB_Index source);

// The least sum of weights instead, which are not negative. With a target, only that has an entry.
Vector distances(const Matrix& A, GrB_Index source, std::optional<GrB_Index> target);

// The edges of the minimum spanning forest, from the lower end.
Matrix spanning_forest(const Matrix& A);

struct PageRankOptions {
  double damping = 0.85;
  double tolerance = 1e-10;  // of the sum of the errors
};

// W has positive FP64 weights. A vertex without links gives to all.
Vector pagerank(const Matrix& W, const PageRankOptions& options, const Report& report);

// The shares of the shortest paths from these sources that pass through each vertex, added up.
Vector betweenness(const Matrix& A, std::span<const GrB_Index> sources, const Report& report);

struct ClusterOptions {
  double inflation = 2;
  double prune = 1e-3;
};

// The lowest vertex in each one's cluster. W is symmetric, with positive FP64 weights off its
// diagonal.
Vector markov_clusters(const Matrix& W, const ClusterOptions& options, const Report& report);

}  // namespace tessera::algorithms
