#pragma once

// The algorithms of src/algorithms, call for call, on distributed objects.

#include "algorithms/algorithms.hpp"
#include "cli/mpi/ranks.hpp"

namespace tessera::cli::mpi {

// The same entries, each of them 1.
Matrix ones(const Matrix& A, GrB_Type type);

int64_t count_triangles(const Matrix& A);
Vector levels(const Matrix& A, GrB_Index source);
Vector pagerank(const Matrix& W, const algorithms::PageRankOptions& options);

}  // namespace tessera::cli::mpi
